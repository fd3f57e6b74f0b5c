"""Input past a limit is refused, and no input within them takes more than linear time."""

import time
from contextlib import suppress

import pytest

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


@pytest.mark.parametrize(
    "start",
    [
        "",
        "a ",
        "from,to\n",
        "digraph {",
        "dag {",
        "network n {}",
        "[",
        "[(",
        "y ~ ",
        "> x\n",
        "|a|b|\n|-|-|\n",
        "Graph Nodes:\na\nGraph Edges:\n1. a ",
    ],
)
def test_long_runs_do_not_backtrack(start):
    began = time.process_time()
    for piece in [" ", "\n", '"', "\\", "-", "a-", "/*", "<", "probability(", "variable ", "; ", "--- "]:
        with suppress(MecvizError):
            load(Upload("", (start + piece * (40_000 // len(piece)) + "}!").encode()))
    assert time.process_time() - began < 5  # one quadratic pattern takes longer than that
