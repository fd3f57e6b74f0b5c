"""From a click on Simulate to the frame that shows the experiment's picture, in real JupyterLab."""

from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from playwright.sync_api import Page, sync_playwright

from benchmarks.measure import Row
from benchmarks.taps import ROUNDS, STOPWATCH, bare_taps, open_cells, press
from scripts.chromium import launch
from scripts.front_end import Screen, Server, serve

CELL = """
import mecviz
explorer = mecviz.explore(mecviz.example("sachs"))
explorer.show("experiments")
explorer"""
TARGETS = ("PKA", "PKC", "Mek", "PIP2", "Erk", "Raf", "Akt", "Plcg")


def run() -> list[Row]:
    bare: list[float] = []
    rounds: list[list[float]] = []
    with TemporaryDirectory() as home, serve(Path(home)) as server, sync_playwright() as playwright:
        page = launch(playwright).new_page(viewport={"width": 1366, "height": 768})
        for _ in range(ROUNDS):
            bare += bare_taps(server, page)
            rounds.append(_simulations(server, page))
    usual, first = median(lap for laps in rounds for lap in laps), median(laps[0] for laps in rounds)
    print(f"\nA bare tap: {median(bare):.0f} ms. An experiment's picture on sachs: {usual:.0f} ms")
    print(f"The first in a kernel, which also makes up the world: {first:.0f} ms")
    return [Row("Tap to an experiment's picture on sachs, against a bare tap", usual / median(bare), 4)]


def _simulations(server: Server, page: Page) -> list[float]:
    """Each on the whole class."""
    open_cells(server, page, CELL)
    screen, laps = Screen(page), []
    page.evaluate(STOPWATCH)
    for node in TARGETS:
        screen.tap(node)
        box = screen.button(f"Simulate do({node})").bounding_box()
        assert box
        press(page, box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        laps.append(page.wait_for_function("laps.picture").json_value())
        screen.settle()
        screen.press(f"Remove do({node})")
    return laps
