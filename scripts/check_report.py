"""Opens a report in headless Chromium, at a desktop's width and a phone's.

    ./run python scripts/check_report.py results/reference/report.html

The page must not scroll sideways, must be under 15,000 px tall on a desktop, and must show each
cell that differs after two clicks from the top. Set CHROMIUM if the browser has another name.
"""

import html
import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

# A frame can be narrower than the narrowest window.
PROBE = """<iframe src="report.html" style="width:%dpx;height:800px;border:0" onload="
  const view = this.contentWindow, page = view.document, root = page.documentElement;
  const shows = element => {
    const box = element.getBoundingClientRect();
    return page.elementFromPoint(box.left + 3, box.top + 3)?.closest('a, td, h2') === element;
  };
  const found = {height: root.scrollHeight, sideways: root.scrollWidth > root.clientWidth};
  const cells = [...page.querySelectorAll('td.differs')].filter(
    cell => !cell.closest('details').querySelector('summary').textContent.includes('not count'));
  const first = page.querySelector('nav a[href$=differing]');
  found.cells = cells.length;
  found.reached = cells.filter(cell => {
    view.scrollTo(0, 0);
    if (!shows(first)) return false;
    first.click();
    page.querySelector(`a[href='#${cell.id}']`)?.click();
    return shows(cell);
  }).length;
  document.title = JSON.stringify(found);
"></iframe>"""


def measure(folder: Path, width: int) -> dict[str, int]:
    (folder / "probe.html").write_text(PROBE % width)
    flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking"
    flags += " --disable-component-update --disable-sync --allow-file-access-from-files --dump-dom"
    flags += " --no-sandbox" if os.geteuid() == 0 else ""
    command = [os.environ.get("CHROMIUM", "chromium"), *flags.split(), "--window-size=1400,1000"]
    command += [f"--user-data-dir={folder / 'profile'}", (folder / "probe.html").as_uri()]
    page = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    return json.loads(html.unescape(re.findall("<title>(.*)</title>", page)[0]))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "report.html").write_bytes(Path(sys.argv[1]).read_bytes())
        views = {width: measure(Path(scratch), width) for width in (1280, 390)}
    for width, found in views.items():
        print(f"{width} px wide: {found}")
    is_wrong = any(each["sideways"] or each["reached"] < each["cells"] for each in views.values())
    sys.exit(is_wrong or views[1280]["height"] >= 15_000)
