"""The CPU time of a replicate of all cells of Chan et al.'s experiments, here or in the release.

For the release this file runs as a script, with that tree first on its path.
"""

import itertools
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import yaml

from majorant.studies.chan_et_al.experiments import bootstrap, split

ROOT, RELEASE = Path(__file__).parents[1], "9cef7ae"


def seconds(root: Path, replicates: int, names: Sequence[str]) -> float:
    """Each tree runs the cells of its own config, after a pass that compiles."""
    config = yaml.safe_load((root / "config/chan_et_al.yaml").read_bytes())
    total = 0.0
    for name in names:
        settings = config["chan_et_al"]["experiments"][name]
        together = settings.get("together", [])
        axes = {
            key: values if isinstance(values, list) and key not in together else [values]
            for key, values in settings["grid"].items()
        }
        cells = [dict(zip(axes, values)) for values in itertools.product(*axes.values())]
        simulate = getattr(split if name == "split" else bootstrap, name)
        simulate(cells[0], np.random.default_rng(0), 2)
        start = time.process_time()
        for (index, cell), seed in itertools.product(enumerate(cells), range(replicates)):
            simulate(cell, np.random.default_rng([seed, index]), 1)
        total += time.process_time() - start
    return total / replicates


def release_seconds(replicates: int, names: Sequence[str]) -> float | None:
    """None in a copy of the project that lacks the release's commit."""
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True)
    if archive.returncode:
        return None
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["tar", "-x", "src", "config"], cwd=folder, input=archive.stdout, check=True)
        environment = os.environ | {"PYTHONPATH": f"{folder}/src", "NUMBA_CACHE_DIR": folder}
        command = [sys.executable, __file__, folder, str(replicates), *names]
        return float(subprocess.check_output(command, env=environment))


if __name__ == "__main__":
    print(seconds(Path(sys.argv[1]), int(sys.argv[2]), sys.argv[3:]))
