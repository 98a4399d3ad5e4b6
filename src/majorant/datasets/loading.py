"""Reading a data set."""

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
        if frame.empty or frame.isna().any(axis=None) or not isinstance(frame.index, pd.RangeIndex):
            raise ValueError("it has blank cells, extra cells or no rows")
    except (ValueError, KeyError) as error:
        raise ValueError(
            f"{path} is not as the download target writes it, with numbers in the columns "
            f"{', '.join(COLUMNS[name])}: {error}"
        ) from error
    return frame
