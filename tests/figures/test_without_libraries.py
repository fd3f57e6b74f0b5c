"""The site has neither NumPy nor matplotlib, and draws the same figures."""

import subprocess
import sys
from itertools import combinations
from xml.etree import ElementTree

import networkx as nx
import pytest

from mecviz import example
from mecviz.document.outputs import render
from mecviz.figures.layout.placing import place
from mecviz.figures.sizes import node_size
from mecviz.public.mec import document_of

ABSENT = "import sys; sys.modules.update(dict.fromkeys(['numpy', 'matplotlib', 'PIL', 'scipy']))\n"


def run_without(code):
    result = subprocess.run([sys.executable, "-c", ABSENT + code], capture_output=True)
    assert not result.returncode, result.stderr.decode()
    return result.stdout


def test_every_module_of_the_app_imports_and_every_tab_draws():
    code = """
import importlib, pkgutil, mecviz.app
from mecviz.app.frame import opening
from mecviz.app.runtime import screen
from mecviz.app.runtime.driver import Driver, Host
from mecviz.document.reading import read

for module in pkgutil.walk_packages(mecviz.app.__path__, "mecviz.app."):
    importlib.import_module(module.name)
shown = {}
host = Host(shown.update, lambda *_: None, lambda: None)
driver = Driver(opening.start(read("a -- b -- c")), screen.PANELS, host)
for tab in screen.tabs_of(driver.session, screen.PANELS):
    driver.call(lambda session: screen.show_tab(session, tab))
driver.receive({"act": "tap_edge", "args": [0, 1], "ticket": 0})
print(shown["plot"])
"""
    assert b"whole class: 3" in run_without(code)


@pytest.mark.parametrize("figure", ["graph", "tree", "reduction"])
def test_both_sheets_draw_the_same_texts_and_as_many_shapes(figure):
    def drawn(svg):
        root = ElementTree.fromstring(svg)
        return [text.text for text in root.iterfind(".//{*}text")], len(root.findall("{*}g/{*}g/{*}path"))

    code = f"""
from mecviz import example
from mecviz.document.outputs import render
from mecviz.public.mec import document_of
sys.stdout.buffer.write(render(document_of(example("sachs").given("PKC -> Raf")), "svg", {figure!r}))
"""
    document = document_of(example("sachs").given("PKC -> Raf"))
    assert drawn(run_without(code)) == drawn(render(document, "svg", figure))


def test_the_layout_is_the_same():
    edges = ["ab", "ac", "ad", "bc", "bd", "cd", "de", "fg"]
    code = f"from mecviz.figures.layout.placing import place; print(place('abcdefg', {edges}))"
    assert run_without(code).decode().strip() == str(place("abcdefg", edges))


def overlaps(places):
    return [
        (a, b)
        for a, b in combinations(places, 2)
        if all(
            abs(p - q) < (s + t) / 2
            for p, q, s, t in zip(places[a], places[b], node_size(str(a)), node_size(str(b)), strict=True)
        )
    ]


@pytest.mark.slow
@pytest.mark.parametrize(
    "graph",
    [
        nx.empty_graph(1),
        nx.empty_graph(30),
        nx.path_graph(200),
        nx.star_graph(150),
        nx.complete_graph(25),
        nx.les_miserables_graph(),
        nx.gnm_random_graph(300, 280, seed=1),
    ],
    ids=str,
)
def test_the_layout_keeps_nodes_apart(graph):
    places = place(graph, graph.edges)
    assert list(places) == list(graph) and not overlaps(places)
    assert places == place(graph, graph.edges) == place(graph, graph.edges, places)


def test_the_layout_scales_given_positions_and_fills_in_the_rest():
    places = place("abcde", ["ab", "bc", "cd"], {"a": (0, 0), "b": (0.5, 0), "c": (1, 0)})
    assert places["a"][1] == places["c"][1] and places["c"][0] == pytest.approx(2 * places["b"][0])
    assert not overlaps(places)
    assert not overlaps(place("abc", ["ab"], dict.fromkeys("abc", (0, 0))))
