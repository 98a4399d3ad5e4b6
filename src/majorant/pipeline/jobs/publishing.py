"""The jobs that write outside a run's folder: data sets, the reference, and the law of 𝔻."""

import json
import shutil
from pathlib import Path

from majorant.common.files import atomically, write_text
from majorant.datasets.download import download
from majorant.pipeline import exports
from majorant.pipeline.graph import REFERENCE, Pipeline
from majorant.provenance.packages import PACKAGE


def download_data_set(pipeline: Pipeline, output: str) -> None:
    download(Path(output).stem, Path(output), pipeline.run.config["download_url"])


def reference(pipeline: Pipeline, output: str) -> None:
    """Replace the reference whole, so that nothing of an older run stays in it."""
    paths = [Path(name) for name in exports.reference_files(pipeline)]
    shutil.rmtree(REFERENCE, ignore_errors=True)
    for path in paths:
        if path.suffix not in (".pdf", ".svg"):
            with atomically(REFERENCE / path.relative_to(pipeline.folder)) as file:
                file.write(path.read_bytes())


def ship_limit_law(pipeline: Pipeline, output: str) -> None:
    """Copy the simulated law of 𝔻 into the package, under a header that says how it was made.

    𝔻 is Banerjee and Wellner's limit of 2 log λ. The pointwise tests and intervals read this table.
    """
    (plan,) = pipeline.studies["banerjee_wellner"].experiments["limit"].plans
    method = {"format": 1, "seed": plan.seed, "paths": plan.replicates, **plan.cells[0]}
    header = (
        "# The law of 𝔻, written by `snakemake ship_limit_law`: W(t) + t² on a grid of this step\n"
        "# over (−window, window). sf is the share of the paths with 𝔻 above x.\n"
        f"# {json.dumps(method)}\n"
    )
    table = exports.limit_law_file(pipeline).read_text()
    write_text(PACKAGE / "pointwise" / "paper" / "limit_law.csv", header + table)
