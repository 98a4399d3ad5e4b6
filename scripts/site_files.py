"""A hook for MkDocs, which gives the site the layout of the repository.

The pages link to the README, to the reference's tables and to other files outside docs/. With the
same layout, each link works both in the repository and on the site.
"""

import os
import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files

ROOT = Path(__file__).resolve().parents[1]
# The target of an inline link, or of a link's definition.
_TARGET = re.compile(r"(?:\]\(|^\[[^\]]+\]: )([^\s)#]+)", re.MULTILINE)


def _with_all_that_they_link_to(pages: list[Path]) -> set[Path]:
    """A link to a file that does not exist is left for MkDocs to report."""
    found, waiting = set(pages), list(pages)
    while waiting:
        page = waiting.pop()
        for target in _TARGET.findall(page.read_text(encoding="utf-8")):
            path = Path(os.path.normpath(page.parent / target))
            if path not in found and path.is_relative_to(ROOT) and path.is_file():
                found.add(path)
                if path.suffix == ".md":
                    waiting.append(path)
    return found


def on_files(files: Files, config: MkDocsConfig) -> Files:
    theme = [file for file in files if file.src_dir != config.docs_dir]
    paths = _with_all_that_they_link_to([ROOT / "README.md", *ROOT.glob("docs/**/*.md")])
    paths |= {ROOT / name for name in config.extra_css}
    ours = [
        File(str(path.relative_to(ROOT)), str(ROOT), config.site_dir, config.use_directory_urls)
        for path in sorted(paths)
    ]
    return Files([*ours, *theme])
