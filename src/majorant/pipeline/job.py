"""What every job runs: `python -m majorant.pipeline.job CALL`, with the call written as JSON."""

import json
import os
import sys
from importlib import import_module
from pathlib import Path

from majorant.pipeline.kernel_cache import share_cache

_MAY_COMPILE = {"simulating", "summarising", "drawing"}


def main(call_text: str) -> None:
    call = json.loads(call_text)
    # One thread a job, also where a cluster sets none of these: BLAS rounds by its thread count.
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")
    try:
        if call["module"] in _MAY_COMPILE:
            share_cache(Path(".snakemake/numba"))
        module = import_module(f"majorant.pipeline.{call['module']}")
        getattr(module, call["function"])(**call["arguments"])
    except (OSError, ValueError) as error:
        sys.exit(f"error: {error}")


if __name__ == "__main__":
    main(sys.argv[1])
