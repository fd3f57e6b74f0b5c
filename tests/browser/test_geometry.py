"""At each width nothing is clipped or covered, and axe-core finds nothing serious."""

from pathlib import Path

import pytest
from axe_playwright_python.sync_playwright import Axe

SOURCES = """
from random import Random
import networkx as nx
random = Random(0)
hub = nx.DiGraph([("hub", f"n{v}") for v in range(108)])
hub.add_edges_from((f"n{random.randrange(v // 3)}", f"n{v}") for v in range(21, 108))
explorer = mecviz.explore(hub)
explorer.given("hub -> n1")
explorer.ask("n0", "n30")
explorer
"""
QUESTIONS = {"coffee": ("coffee", "focus"), "sachs": ("Erk", "Akt")}
TABS = ("Why", "Question", "Data", "Experiments", "DAGs", "Edges", "Steps", "Open / save")

FAULTS = Path(__file__).with_name("faults.js").read_text(encoding="utf-8")


def each_view(screen, examples=(None, *QUESTIONS)):
    for example in examples:
        if example:
            screen.pick(example)
            screen.tab("Question")
            for label, node in zip(("Cause", "Effect"), QUESTIONS[example], strict=True):
                screen.root.get_by_label(label, exact=True).select_option(label=node)
                screen.settle()
            screen.tap(*QUESTIONS[example][:1], "sleep" if example == "coffee" else "Mek")
        for tab in TABS:
            screen.tab(tab)
            if tab == "Experiments":
                assert 0 < screen.root.locator(".mv-over .mv-label").count() <= 5
            yield example, tab
        screen.tab("Experiments")
        screen.press(screen.root.locator(".mv-ranking td button").first)
        yield example, "an experiment"
        screen.press("✎ Edit")
        screen.root.get_by_role("application").press("ArrowRight")
        screen.root.get_by_role("application").press("Enter")
        screen.settle()
        yield example, "the editor"


@pytest.mark.parametrize("width", [390, 1366, 1920])
def test_no_control_is_clipped_and_no_badge_covers_anything(request, width):
    viewport = {"width": width, "height": 1080 if width > 1366 else 768}
    if width < 800:
        request.getfixturevalue("page").set_viewport_size(viewport)
        screen = request.getfixturevalue("explore")(SOURCES, front_end="notebook")
    else:
        screen = request.getfixturevalue("show")(SOURCES, viewport=viewport)
    faults = {view: found for view in each_view(screen) if (found := screen.root.evaluate(FAULTS))}
    assert faults == {}


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_nothing_serious(show, scheme):
    screen = show("mecviz.explore()", scheme=scheme)
    serious = {
        (violation["id"], node["html"][:120])
        for _ in each_view(screen, ["sachs"])
        for violation in Axe().run(screen.page, ".mecviz").response["violations"]
        if violation["impact"] in ("serious", "critical")
        for node in violation["nodes"]
    }
    assert serious == set()
