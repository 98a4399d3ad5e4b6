"""The real samples of section 6."""

from majorant.common.arrays import Floats
from majorant.study import Inputs

# Each sample's data set, column, and the flag that selects its rows.
SAMPLES = {
    "coal": ("coal", "interval_days", None),
    "stay_renal": ("hospital_stay", "lengthofstay", "dialysisrenalendstage"),
    "stay_substance": ("hospital_stay", "lengthofstay", "substancedependence"),
    "reliability": ("reliability", "reliability", None),
}


def real_sample(inputs: Inputs, name: str) -> Floats | None:
    data_set, column, flag = SAMPLES[name]
    frame = inputs.data(data_set)
    if frame is None:
        return None
    return (frame[frame[flag] == 1] if flag else frame)[column].to_numpy(float)
