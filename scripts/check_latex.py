"""Compiles every table of a run on a plain article's page, and each study's document.

    ./run python scripts/check_latex.py results/reference [FOLDER FOR THE PDFS]

It needs pdflatex, with Debian's texlive-latex-recommended or its like.
"""

import re
import subprocess
import sys
import tempfile
from pathlib import Path

PAGE = r"""\documentclass{article}\usepackage{amsmath,amssymb,booktabs,graphicx}
\begin{document}\input{tables/%s}\end{document}"""
FAULTS = re.compile(
    r"^!.*|^Overfull.*|Float too large.*|Missing character.*|Too many unpro.*", re.M
)


def faults(source: Path, study: Path, output: Path, passes: int) -> list[str]:
    command = ["pdflatex", "-interaction=nonstopmode", f"-output-directory={output}", source]
    for _ in range(passes):
        done = subprocess.run(command, cwd=study, capture_output=True)
    log = (output / source.with_suffix(".log").name).read_text(errors="replace")
    found = FAULTS.findall(log)
    if done.returncode and not found:
        return ["pdflatex failed"]
    return found


def check(run: Path, output: Path) -> bool:
    found = {}
    for study in sorted(path.parent for path in run.glob("*/tables")):
        for table in sorted(study.glob("tables/*.tex")):
            page = output / f"{study.name}-{table.name}"
            page.write_text(PAGE % table.stem)
            found[table] = faults(page, study, output, 1)
        document = study / f"{study.name}.tex"
        found[document] = faults(document, study, output, 2)
    for path, lines in found.items():
        for line in lines:
            print(f"{path}: {line}")
    print(f"{sum(not lines for lines in found.values())} of {len(found)} files compile cleanly")
    return bool(found) and not any(found.values())


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(sys.argv[2] if len(sys.argv) > 2 else scratch).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        sys.exit(not check(Path(sys.argv[1]).resolve(), folder))
