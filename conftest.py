import os
from pathlib import Path

import pytest

ROOT = Path(__file__).parent
os.environ.setdefault("NUMBA_CACHE_DIR", str(ROOT / ".snakemake/numba"))


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def data_dir():
    folder = Path(os.environ.get("MAJORANT_DATA_DIR", ROOT / "data")).resolve()
    if not (folder / "aircraft.csv").exists():
        pytest.skip("needs the downloaded data sets, in data/ or MAJORANT_DATA_DIR")
    return folder
