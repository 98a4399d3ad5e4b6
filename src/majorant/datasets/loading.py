"""Loading a data set by its name."""

from pathlib import Path

import pandas as pd

from majorant.datasets.sources import COLUMNS, SHIPPED, path_of


def load(name: str, data_dir: Path | str = "data") -> pd.DataFrame:
    """A shipped data set, or one that the `download` target has put in `data_dir`.

    >>> load("heart").shape
    (184, 5)
    """
    path = path_of(name, Path(data_dir))
    if name in SHIPPED:
        return pd.read_csv(path)
    try:
        frame = pd.read_csv(path)[COLUMNS[name]].apply(pd.to_numeric)
        # If rows have more fields than the header, pandas makes an index of the first ones.
        has_extra_fields = not isinstance(frame.index, pd.RangeIndex)
        if frame.empty or frame.isna().any(axis=None) or has_extra_fields:
            raise ValueError("it has blank fields, extra fields or no rows")
    except (ValueError, KeyError) as error:
        raise ValueError(
            f"{path} is not as the download target writes it, with numbers in the columns "
            f"{', '.join(COLUMNS[name])}: {error}"
        ) from error
    return frame
