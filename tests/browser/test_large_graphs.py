"""What can be read of a large graph, what labels leave clear, and the room that each card gets."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from mecviz.figures.palette import LIGHT

FAULTS = Path(__file__).with_name("faults.js").read_text(encoding="utf-8")
HUB = """
import networkx as nx
graph = nx.DiGraph([("hub", f"n{v}") for v in range(90)] + [("n1", "end"), ("other", "end")])
explorer = mecviz.explore(graph)
explorer.show("experiments")
explorer
"""
NAME_SIZE = "node(a).style('label') ? node(a).numericStyle('font-size') * cy.zoom() : 0"
COLOURS = "['undecided', 'compelled'].map((kind) => cy.edges('.' + kind)[0].style('line-color'))"


def test_a_large_graph_has_its_best_badge_legible_names_and_the_usual_colours(show):
    usual = show("mecviz.explore('a -- b -> c <- d')").ask(COLOURS)
    screen = show(HUB)
    expect(screen.root.locator(".mv-hidden")).to_contain_text("The undirected part")
    expect(screen.root.locator(".mv-label[data-node=hub]")).to_be_visible()
    assert screen.ask(NAME_SIZE, "hub") >= 10
    sizes = [screen.ask(NAME_SIZE, "n5")]
    for _ in range(4):
        screen.press("Zoom in")
        sizes.append(screen.ask(NAME_SIZE, "n5"))
    assert sizes[0] == 0 < sizes[-1] and all(size == 0 or size >= 10 for size in sizes)
    screen.root.get_by_label("Part to draw").select_option("whole")
    screen.settle()
    assert screen.ask(COLOURS) == usual
    expect(screen.root.locator(".mv-label[data-node=hub]")).to_be_visible()


def test_captions_leave_arrowheads_clear_and_an_impossible_tap_adds_nothing(show):
    screen = show("e = mecviz.explore(mecviz.example('sachs')); e.intervene('Mek'); e.ask('Raf', 'Mek'); e")
    expect(screen.root.locator(".mv-caption")).to_have_count(2)
    assert screen.root.evaluate(FAULTS) == []
    screen.tap("Akt", "Erk")
    expect(screen.status).to_contain_text("Akt → Erk cannot be")
    expect(screen.root.locator(".mv-chip")).to_have_count(1)


def test_the_row_of_tabs_stays_put_and_each_card_can_be_enlarged(show):
    screen = show("mecviz.explore(mecviz.example('coffee'))")
    below_the_top = (
        "(row) => row.getBoundingClientRect().top - row.closest('.mecviz').getBoundingClientRect().top"
    )
    tops = set()
    for tab in screen.root.get_by_role("tab").all_inner_texts():
        screen.tab(tab)
        tops.add(screen.root.get_by_role("tablist").evaluate(below_the_top))
    assert len(tops) == 1
    screen.tab("DAGs")
    area = "(card) => card.offsetWidth * card.offsetHeight"
    for name, card in {
        "tab": screen.root.locator(".mv-gallery"),
        "clique tree": screen.tree,
        "plot": screen.plot,
    }.items():
        before = card.evaluate(area)
        screen.press(f"Enlarge the {name}")
        assert card.evaluate(area) > 1.5 * before
        assert screen.root.evaluate(FAULTS) == []
        screen.press(f"Enlarge the {name}")
        assert card.evaluate(area) == before


@pytest.mark.parametrize("host", ["lab", "site"])
def test_a_tap_paints_its_arrow_with_either_cytoscape(request, host):
    """The page replaces a part of the renderer, and the two hosts have different releases of it."""
    if host == "lab":
        screen = request.getfixturevalue("show")("mecviz.explore(mecviz.example('coffee'))")
    else:
        screen = request.getfixturevalue("visit")(request.getfixturevalue("site"))
    place = screen.point("sleep", "focus")
    assert screen.colour_at(*place) == LIGHT["undecided"].lower()
    screen.tap("sleep", "focus")
    assert screen.colour_at(*place) == LIGHT["assumed"].lower()
