"""Input past a limit is refused, and no input within them takes more than linear time."""

import re
import sys
from contextlib import suppress
from functools import partial

import pytest
from counted_patterns import CountedPattern, Steps, count_patterns

from mecviz import MecvizError, load
from mecviz.core.marked import MAX_NODES
from mecviz.formats import builder
from mecviz.formats.limits import MAX_BYTES, MAX_MARKUP_BYTES
from mecviz.formats.source import Upload

TOO_MUCH = {
    "typed nodes": (";".join(f"n{i}" for i in range(MAX_NODES + 1)), "20,000 nodes"),
    "promised nodes": ("999999999999 0\n", "20,000 nodes"),
    "promised edges": ("5 999999999999\n", "5,000,000 edges"),
    "columns": (("0," * 30_000 + "0\n") * 2, "20,000 nodes"),
    "groups": (
        "dag {{ {{{0}}} -> {{{0}}} }}".format(" ".join(f"n{i}" for i in range(3000))),
        "5,000,000 edges",
    ),
    "braces": ("digraph " + "{" * 3000 + "}" * 3000, "32 deep"),
    "list": ("[" * 3000 + "]", "32 deep"),
    "gml": ("graph [ " + "a [ " * 3000, "32 deep"),
    "xml": ("<graphml>" + "<a>" * 3000, "32 deep"),
    "json": ('{"nodes": ' + "[" * 100_000, "32 deep"),
    "json name": ('{"format": "mecviz", "version": 1, "nodes": ' + "[" * 99 + "]" * 99 + "}", "32 deep"),
    "markup": ("digraph {" + " " * MAX_MARKUP_BYTES + "}", "up to 5 MB"),
}


@pytest.mark.parametrize(("text", "limit"), TOO_MUCH.values(), ids=TOO_MUCH)
def test_the_limit_is_named(text, limit):
    with pytest.raises(MecvizError, match=limit):
        load(text)


def test_a_huge_file_is_refused_unread(tmp_path):
    with open(tmp_path / "huge.csv", "wb") as file:
        file.truncate(MAX_BYTES + 1)
    with pytest.raises(MecvizError, match="200 MB"):
        load(tmp_path / "huge.csv")


def test_edges_are_limited_as_they_are_read(monkeypatch):
    monkeypatch.setattr(builder, "MAX_EDGES", 2)
    with pytest.raises(MecvizError, match="more than 2 edges"):
        load("a -- b -- c -- d; not read ->")


STARTS = [
    *["", "a ", "from,to\n", "digraph {", "dag {", "network n {}", "[", "[(", "y ~ ", "> x\n"],
    *["|a|b|\n|-|-|\n", "Graph Nodes:\na\nGraph Edges:\n1. a ", "Graph Edges:\n1. a ", "matrix(c(", "caugi("],
]
PIECES = [" ", "\n", '"', "\\", "-", "a-", "/*", "<", "probability(", "variable ", "; ", "--- "]


def excess(work):
    """1 if the work is linear in the size, 2 if quadratic, whatever fixed work there is besides."""
    small, medium, large = map(work, (36, 72, 144))  # multiples of each piece's length
    return (large - medium) / max(2 * (medium - small), 1)


@pytest.mark.parametrize(
    ("pattern", "is_linear"),
    [(r"^\s*+x", True), (r"\s*+x", False), (r"^\s*\s*x", False), (r"(?: |\t)+?x", False)],
)
def test_the_count_of_steps_tells_a_quadratic_pattern(pattern, is_linear):
    def work(size):
        steps = Steps()
        CountedPattern(re.compile(pattern), steps).search(" " * size)
        return steps.count

    assert excess(work) == pytest.approx(1 if is_linear else 2, abs=0.1)


@pytest.mark.parametrize("start", STARTS)
def test_long_runs_do_not_backtrack(start, monkeypatch):
    modules = [module for name, module in sys.modules.items() if name.startswith("mecviz.formats.")]
    steps = count_patterns(monkeypatch, modules)

    def work(piece, size):
        before = steps.count
        with suppress(MecvizError):
            load(Upload("", (start + piece * (size // len(piece)) + "}!").encode()))
        return steps.count - before

    excesses = {piece: excess(partial(work, piece)) for piece in PIECES}
    assert {piece: ratio for piece, ratio in excesses.items() if ratio > 1.1} == {}
