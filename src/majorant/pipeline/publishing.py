"""The jobs that write outside a run's folder: data sets, the reference, and the law of 𝔻."""

import json
import shutil
from pathlib import Path

from majorant.common.files import atomically, write_text
from majorant.datasets.download import download as fetch
from majorant.montecarlo.fingerprint import PACKAGE


def download(name: str, path: str, base_url: str) -> None:
    fetch(name, Path(path), base_url)


def copy_reference(files: list[str], source: str, target: str) -> None:
    """Replace the reference whole, so that nothing of an older run stays in it."""
    shutil.rmtree(target, ignore_errors=True)
    for path in map(Path, files):
        if path.suffix != ".pdf":
            with atomically(Path(target) / path.relative_to(source)) as file:
                file.write(path.read_bytes())


def ship_limit_law(table: str, plan: dict) -> None:
    (cell,) = plan["cells"]
    method = {"format": 1, "seed": plan["seed"], "paths": plan["replicates"], **cell}
    header = (
        "# The law of 𝔻, written by `snakemake ship_limit_law`: W(t) + t² on a grid of this step\n"
        "# over (−window, window). sf is the share of the paths with 𝔻 above x.\n"
        f"# {json.dumps(method)}\n"
    )
    write_text(PACKAGE / "pointwise" / "limit_law.csv", header + Path(table).read_text())
