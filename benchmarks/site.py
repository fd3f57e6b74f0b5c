"""The targets for the site: its size, its start against an earlier site's, and a tap against JupyterLab's.

`python -m benchmarks.site [REVISION or FOLDER]` compares the starts alone.
"""

import argparse
import gzip
import os
import subprocess
import sys
from contextlib import suppress
from math import nan
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import NamedTuple
from urllib.parse import urlsplit
from zipfile import ZipFile

import psutil
from playwright.sync_api import Playwright, sync_playwright

from benchmarks.measure import Row, machine, report
from benchmarks.taps import ROUNDS, taps_in_lab, timed_taps
from mecviz.cli import main
from scripts.chromium import launch
from scripts.front_end import Screen, serve, serve_folder

CELL = "import mecviz\nmecviz.explore(mecviz.example('sachs'))"
BASELINE = "50b81b5"  # a release whose site compiles all its Python as it starts
STARTS = 5
PATIENCE = 300  # seconds for one start, on a busy machine

# The page's own clock runs from the navigation to the frame that shows the count and the graph.
_WATCH = """const look = () => {
    const shown = document.querySelector(".mv-over") && !document.querySelector(".mv-loading, .mv-waiting");
    if (shown) requestAnimationFrame(() => (window.seconds = performance.now() / 1000));
    else setTimeout(look, 10);
};
look();"""


class Start(NamedTuple):
    seconds: float
    cpu_seconds: float  # of Python's thread, which other work on the machine hardly changes
    requested: set[str]


def run() -> list[Row]:
    in_lab, in_site = [], []
    with TemporaryDirectory() as home, sync_playwright() as playwright:
        folder = Path(home, "site")
        main(["site", str(folder), "sachs"])
        rows = _compare_starts(playwright, folder, _site_of(BASELINE, Path(home)), STARTS)
        browser = launch(playwright)
        with serve(Path(home)) as server, serve_folder(folder) as address:
            for _ in range(ROUNDS):
                page = browser.new_page(viewport={"width": 1366, "height": 768}, bypass_csp=True)
                in_lab += taps_in_lab(server, page, CELL)
                page.goto(address)
                Screen(page)
                in_site += timed_taps(page)
                page.close()

    for part, words in (("count", "count and graph"), ("plot", "plot")):
        site, lab = (median(lap[part] for lap in laps) for laps in (in_site, in_lab))
        print(f"sachs, tap to {words}: {site:.0f} ms in the site, {lab:.0f} ms in JupyterLab")
        rows.append(Row(f"Tap to {words} on sachs in the site, against JupyterLab", site / lab, 1.5))
    return rows


def _site_of(revision: str, home: Path) -> Path:
    """Build the site of a revision of this repository, with the libraries that are installed now."""
    archive, checkout, folder = home / "revision.zip", home / "revision", home / "earlier"
    export = ["git", "archive", f"--output={archive}", revision, "mecviz"]
    subprocess.run(export, cwd=Path(__file__).parents[1], check=True)
    with ZipFile(archive) as files:
        files.extractall(checkout)
    build = [sys.executable, "-c", "import mecviz.cli; raise SystemExit(mecviz.cli.main())"]
    environment = os.environ | {"PYTHONPATH": str(checkout)}
    subprocess.run([*build, "site", folder, "sachs"], cwd=checkout, env=environment, check=True)
    return folder


def _compare_starts(playwright: Playwright, folder: Path, earlier: Path, rounds: int) -> list[Row]:
    pairs = []
    with serve_folder(folder) as address, serve_folder(earlier) as earlier_address:
        for turn in range(rounds):
            order = (address, earlier_address) if turn % 2 else (earlier_address, address)
            starts = {each: _start(playwright, each) for each in order}
            now, before = starts[address], starts[earlier_address]
            pairs.append((now, before))
            print(
                f"Ready in {now.seconds:.2f} s against {before.seconds:.2f} s; "
                f"Python's CPU time {now.cpu_seconds:.2f} s against {before.cpu_seconds:.2f} s",
                flush=True,
            )
    requested = {url for now, _ in pairs for url in now.requested}
    own = {url for url in requested if url.startswith(address)}
    files = [(folder / (urlsplit(url).path[1:] or "index.html")).read_bytes() for url in own]
    print(f"The site loads {sum(map(len, files)) / 1e6:.2f} MB from a host that compresses nothing")
    size = sum(len(gzip.compress(content, 6)) for content in files)
    by_clock = median(now.seconds / before.seconds for now, before in pairs)
    by_cpu = median(now.cpu_seconds / before.cpu_seconds for now, before in pairs)
    return [
        Row("The site's start, against the earlier site's", by_clock, 0.55),
        Row("The same in the CPU time of Python's thread", by_cpu, 0.55),
        Row("The site before its first tap, gzipped", size / 1e6, 8, " MB"),
        Row("Requests to other hosts", len(requested - own), 0, ""),
    ]


def _start(playwright: Playwright, address: str) -> Start:
    """Time a first visit, in a browser that has nothing cached or compiled."""
    requested: set[str] = set()
    with launch(playwright) as browser:
        page = browser.new_page(viewport={"width": 1366, "height": 768}, bypass_csp=True)
        page.context.on("request", lambda request: requested.add(request.url))
        page.add_init_script(_WATCH)
        page.goto(address)
        page.wait_for_function("window.seconds", polling=50, timeout=PATIENCE * 1000)
        return Start(page.evaluate("window.seconds"), _cpu_seconds_of_the_worker(), requested)


def _cpu_seconds_of_the_worker() -> float:
    """Return NaN but on Linux, which names the browser's threads."""
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.Error, OSError):
            for thread in process.threads():
                if (
                    Path(f"/proc/{process.pid}/task/{thread.id}/comm")
                    .read_text()
                    .startswith("DedicatedWorker")
                ):
                    return thread.user_time + thread.system_time
    return nan


if __name__ == "__main__":
    parser = argparse.ArgumentParser("python -m benchmarks.site", description="Compare two sites' starts.")
    parser.add_argument("against", nargs="?", default=BASELINE, help="a revision, or a site built on sachs")
    parser.add_argument("--rounds", type=int, default=STARTS)
    options = parser.parse_args()
    print(machine())
    with TemporaryDirectory() as home, sync_playwright() as playwright:
        is_built = Path(options.against, "index.html").is_file()
        earlier = Path(options.against) if is_built else _site_of(options.against, Path(home))
        main(["site", str(Path(home, "site")), "sachs"])
        report(_compare_starts(playwright, Path(home, "site"), earlier, options.rounds))
