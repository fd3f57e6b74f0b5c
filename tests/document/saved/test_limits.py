"""Saved work that would take gigabytes is refused before it is parsed, and so are repeats."""

import json
import zlib
from base64 import urlsafe_b64encode
from itertools import combinations

import pytest

from mecviz import MecvizError, load
from mecviz.document.saved import limits, link, restoring, saving
from mecviz.public.mec import document_of

WORK = json.loads(load("a -- b -- c").export("json"))


def as_link(text):
    return f"v={link.VERSION}&graph=" + urlsafe_b64encode(zlib.compress(text.encode(), 1)).decode()


def opened_both_ways(text):
    return (lambda: link.read(as_link(text))), (lambda: load(text))


@pytest.fixture
def no_parsing(monkeypatch):
    for module in (link, restoring):
        monkeypatch.setattr(module, "parse", lambda text: pytest.fail("It was parsed."))


@pytest.mark.parametrize(
    ("nodes", "key", "cause"),
    [(3, "excluded", '"excluded"'), (20_000, "positions", '"positions"'), (3, "steps", "for so few nodes")],
)
def test_too_many_items_are_refused_unparsed(no_parsing, nodes, key, cause):
    text = f'{{"format": "mecviz", "nodes": {list(range(nodes))}, "{key}": [{"[]," * 600_000}[]]}}'
    for opening in opened_both_ways(text):
        with pytest.raises(MecvizError, match=cause):
            opening()


def test_a_link_has_tighter_limits_than_a_file(no_parsing):
    with pytest.raises(MecvizError, match="link has more than 5,000,000 items"):
        link.read(as_link(f'{{"nodes": {list(range(2000))}, "directed": [{"0," * 5_000_000}0]}}'))
    with pytest.raises(MecvizError, match="more than 32 MB"):
        link.read(as_link(" " * 33_000_000))


@pytest.mark.parametrize(
    "change",
    [
        {"excluded": ["a"] * 30_000},
        {"unmeasured": ["a", "a"]},
        {"undirected": [["a", "b"], ["b", "c"], ["a", "b"]]},
        {"positions": [["a", 0, 0], ["a", 1, 1]]},
        {"parts": [{"kind": "undecided"}] * 2},
        {"parts": [{"kind": "around", "nodes": ["a", "a"]}]},
        {"question": {"kind": "independence", "pair": ["a", "c"], "given": ["b", "b"]}},
        {"steps": [{"origin": "assumed", "arcs": [["a", "b"]]}] * 2},
        {"steps": [{"origin": "batch", "arcs": [["a", "b"]] * 2}]},
        {"steps": [{"origin": "simulated", "arcs": [["a", "b"]], "targets": ["a", "a"]}]},
    ],
    ids=range(10),
)
def test_a_repeat_is_refused(change):
    for opening in opened_both_ways(json.dumps(WORK | change)):
        with pytest.raises(MecvizError, match="twice"):
            opening()


@pytest.mark.parametrize(
    "change", [{"title": "x" * 100_001}, {"nodes": ["a", "b", "c", "x" * 100_001]}], ids=range(2)
)
def test_text_too_long_to_show_is_refused(change):
    with pytest.raises(MecvizError, match="100,000 characters"):
        load(json.dumps(WORK | change))


@pytest.mark.parametrize(("nodes", "allowed"), [(2000, limits.FILE), (1000, limits.LINK)])
def test_the_limits_lie_above_a_complete_dag_with_its_arrows_as_knowledge(nodes, allowed):
    """Such work grows with its edges, so a small one tells the size of a large one."""
    edges = list(combinations(range(1000, 1060), 2))
    text = saving.write(document_of(load(edges, keep_arrows=True)))
    items_an_edge = sum(map(text.count, ",[{")) / len(edges)
    assert items_an_edge < limits.ITEMS_A_PAIR_OF_NODES
    assert items_an_edge * nodes * (nodes - 1) / 2 < allowed.items
    assert len(text.replace(" ", "")) / len(edges) * nodes * (nodes - 1) / 2 < allowed.size
