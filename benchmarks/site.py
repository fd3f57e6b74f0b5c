"""The targets for the site: what it loads before the first tap, and a tap against the same in JupyterLab."""

import gzip
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter
from urllib.parse import urlsplit

from playwright.sync_api import sync_playwright

from benchmarks.measure import Row
from benchmarks.taps import ROUNDS, taps_in_lab, timed_taps
from mecviz.cli import main
from scripts.chromium import launch
from scripts.front_end import Screen, serve, serve_folder

CELL = "import mecviz\nmecviz.explore(mecviz.example('sachs'))"


def run() -> list[Row]:
    in_lab, in_site, starts, loaded = [], [], [], set()
    with TemporaryDirectory() as home, serve(Path(home)) as server, sync_playwright() as playwright:
        folder, browser = Path(home, "site"), launch(playwright)
        main(["site", str(folder), "sachs"])
        with serve_folder(folder) as address:
            for _ in range(ROUNDS):
                page = browser.new_page(viewport={"width": 1366, "height": 768}, bypass_csp=True)
                in_lab += taps_in_lab(server, page, CELL)
                page.goto("about:blank")
                page.context.on("request", lambda request: loaded.add(urlsplit(request.url).path[1:]))
                start = perf_counter()
                page.goto(address)
                Screen(page)
                starts.append(perf_counter() - start)
                in_site += timed_taps(page)
                page.close()
        files = [(folder / (path or "index.html")).read_bytes() for path in loaded]

    print(f"\nThe site: {sum(map(len, files)) / 1e6:.2f} MB as it is, and ready in {median(starts):.1f} s")
    size = sum(len(gzip.compress(content, 6)) for content in files)
    rows = [Row("The site before its first tap, gzipped", size / 1e6, 8, " MB")]
    for part, words in (("count", "count and graph"), ("plot", "plot")):
        site, lab = (median(lap[part] for lap in laps) for laps in (in_site, in_lab))
        print(f"sachs, tap to {words}: {site:.0f} ms in the site, {lab:.0f} ms in JupyterLab")
        rows.append(Row(f"Tap to {words} on sachs in the site, against JupyterLab", site / lab, 1.5))
    return rows
