"""Which data sets there are, and the pinned sources of those that may not be shipped."""

from pathlib import Path
from typing import NamedTuple

SHIPPED = ["coal_corrected", "heart", "medical_expenses", "reliability"]


class Source(NamedTuple):
    """A file on GitHub. `checksum` is its SHA-256, or where that is not known its git blob id."""

    repository: str
    commit: str
    path: str
    checksum: str


SOURCES = {
    "aircraft": [
        Source(
            repository="trobinj/trtools",
            commit="99619d08dca3e6facbf6d9ffb6ef378cb324da4e",
            path="data/acfail.rda",
            checksum="82855e7c438e78ec3572faee92c36ba64cb576e39b2dc35a5f8a5af8cf7f1c1f",
        )
    ],
    "coal": [
        Source(
            repository="cran/DataSetsUni",
            commit="cbdc5aaad9a390a548329d748704cd93abf622dd",
            path="R/coalmin.R",
            checksum="fd480e2fb65f1d6d9df65bfc4adba8c9c46853b4fe10f69207681b5d7cb9de6e",
        )
    ],
    "hepatitis_a": [
        Source(
            repository="cran/curstatCI",
            commit="e6c0acf9093c0f8b7c74f319b9876505e305a1c0",
            path="data/hepatitisA.rda",
            checksum="a9385364fbd7d268a31c7bee83a0379544e62b6cad4229dc1fab8c146364c558",
        )
    ],
    "rubella": [
        Source(
            repository="cran/curstatCI",
            commit="e6c0acf9093c0f8b7c74f319b9876505e305a1c0",
            path="data/rubella.rda",
            checksum="2779018cb8d925cb888dba6dcf021a5276a6d52b0ebba9525122ea5cf877fa03",
        )
    ],
    "guinea_pigs": [
        Source(
            repository="kim3-sudo/nsm3data",
            commit="eaf7d09b6fca0e8d212974b2233478a4a923288c",
            path="data/guinea.rda",
            checksum="bb3d63556c08d1c5da32c187f010cd61b3499b43c91d76e1dfd7c94ab546157a",
        ),
        Source(
            repository="kim3-sudo/nsm3data",
            commit="eaf7d09b6fca0e8d212974b2233478a4a923288c",
            path="data/tubercle.rda",
            checksum="1c9e6961e4a376f7992eb199cd490719010679676e362e67861174392d1db0dc",
        ),
    ],
    "hospital_stay": [
        Source(
            repository="microsoft/r-server-hospital-length-of-stay",
            commit="84713a68eb34b6b28033bf6511114035447f1fa0",
            path="Data/LengthOfStay.csv",
            checksum="3978f6ebf920546ff0609d2b29de2e7aa72050e0",
        )
    ],
}

# What each downloaded CSV holds.
COLUMNS = {
    "aircraft": ["equipment", "aircraft", "failure", "interval_hours"],
    "coal": ["interval_days"],
    "hepatitis_a": ["age", "positive", "tested"],
    "rubella": ["age", "positive", "tested"],
    "guinea_pigs": ["regimen", "days"],
    "hospital_stay": ["lengthofstay", "substancedependence", "dialysisrenalendstage"],
}


def path_of(name: str, data_dir: Path = Path("data")) -> Path:
    """Return where a data set is if it is shipped, or else where it is downloaded to."""
    if name not in SHIPPED and name not in SOURCES:
        raise ValueError(f"no data set {name!r}; there are {', '.join([*SHIPPED, *SOURCES])}")
    return (Path(__file__).parent if name in SHIPPED else data_dir) / f"{name}.csv"


def how_to_get(name: str) -> str:
    """Return a sentence that tells the reader how to fetch a data set that is missing."""
    return f"the data set {name} is not in data_dir; `snakemake download --cores 1` fetches it"
