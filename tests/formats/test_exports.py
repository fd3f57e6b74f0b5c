import csv
import io
import os

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mecviz import MEC, MecvizError, load
from mecviz.formats.exporting import EXPORTS, write_atomically
from mecviz.formats.source import Upload
from mecviz.public.mec import document_of

AWKWARD = [
    *["NA", "001", "1", "2", "0", "-1", "TRUE", "p44/42", "Größe", "年齢", "a b", "a-b", "a -> b", "o", "x'"],
    *[
        "from",
        "to",
        "cause",
        "effect",
        "graph",
        "node",
        "subgraph",
        "addtemporal",
        "Graph Edges:",
        "--",
        "->",
    ],
    *[
        "<b>x</b>",
        "$a_1$",
        "&lt;",
        'say "hi"',
        "a,b",
        "a;b",
        "#1",
        "# x",
        "a\\",
        "\\N",
        "(L)",
        "[a]",
        "{",
        "1.",
    ],
    *["=1+1", "'=x", "@x", "+", "'", " a", "", "a\nb", "a\tb", "\ud800", "```", "directed"],
]
NAMES = st.lists(st.sampled_from(AWKWARD) | st.text(max_size=3), min_size=1, max_size=5, unique=True)
KNOWN = load("a -- b -- c -- a; c -- d -> y <- x; alone").given("a -> c")


def drawn(mec):
    graph = document_of(mec).known.current()
    return set(graph.nodes), set(graph.directed), set(map(frozenset, graph.undirected))


def read_back(text, format):
    if format == "python":
        exec(text, scope := {})
        return scope["mec"]
    return load(Upload("", text.encode()), format=format if format in ("adjacency", "pcalg") else None)


@pytest.mark.slow
@settings(max_examples=120, derandomize=True, deadline=None, database=None)
@given(names=NAMES)
def test_round_trip_or_refusal(names):
    mec = MEC(nodes=names, undirected=[(names[0], other) for other in names[1:4]])
    if len(names) > 2:
        mec = mec.given([(names[0], names[1])])
    for format in EXPORTS:
        try:
            text = mec.export(format)
        except MecvizError as refusal:
            assert format not in ("json", "text", "python")
            assert any(f"cannot hold the name {name!r}" in str(refusal) for name in names)
        else:
            assert drawn(read_back(text, format)) == drawn(mec), format


@pytest.mark.parametrize("format", EXPORTS)
def test_the_count_survives(format):
    assert read_back(KNOWN.export(format), format).count() == KNOWN.count() == 3


@pytest.mark.parametrize("format", ["json", "dagitty", "dot", "graphml"])
def test_positions_survive(format):
    mec = load('pdag { a [pos="1.5,-2"] b [pos="0,3"] a -- b }')
    assert load(mec.export(format)).positions == mec.positions


@pytest.mark.parametrize("format", ["csv", "adjacency"])
def test_no_cell_is_a_formula(format):
    mec = MEC(undirected=[("=1+1", "@x"), ("@x", "-2"), ("-2", "+3")]).given([("-2", "+3")])
    cells = [cell for row in csv.reader(io.StringIO(mec.export(format))) for cell in row]
    assert "'=1+1" in cells
    assert not any(cell.startswith(tuple("=+-@")) for cell in cells)


def test_dot_draws_names_as_text():
    text = MEC(nodes=["<b>x</b>", "&lt;", '\\N"']).export("dot")
    assert text.splitlines()[1:4] == ['  "<b>x</b>";', '  "&lt;" [label="&amp;lt;"];', r'  "\\N\"";']


def test_a_file_name_cannot_add_code_to_the_snippet():
    mec = KNOWN.given(Upload("k\nraise SystemExit", b"a -> b"))
    assert read_back(mec.export("python"), "python") == mec


def test_refusals():
    with pytest.raises(MecvizError, match="cannot tell the nodes 1 and '1' apart"):
        MEC(nodes=[1, "1"]).export("text")
    with pytest.raises(MecvizError, match="cannot tell the nodes"):  # they would be read back as one
        MEC(nodes=["caf\u00e9", "cafe\u0301"]).export("csv")
    with pytest.raises(MecvizError, match="No DAG is left"):
        KNOWN.given("c -> a").export("dot")
    with pytest.raises(MecvizError, match="Choose from json"):
        KNOWN.export("xls")


def test_the_suffix_chooses_the_format(tmp_path):
    for name, format in [("g.JSON", "json"), ("g.txt", "text"), ("g.csv", "csv"), ("g.gv", "dot")]:
        KNOWN.save(tmp_path / name)
        assert (tmp_path / name).read_text(encoding="utf-8") == KNOWN.export(format)
    KNOWN.save(tmp_path / "g.txt", "tetrad")
    assert (tmp_path / "g.txt").read_text().startswith("Graph Nodes:")
    with pytest.raises(MecvizError, match="names no format"):
        KNOWN.save(tmp_path / "g.xls")


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    path = tmp_path / "work.json"
    path.write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(MecvizError, match="No space left"):
        write_atomically(path, b"new")
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], b"old")
    for impossible in (tmp_path, tmp_path / "no folder" / "work.json"):
        with pytest.raises(MecvizError, match="Cannot write"):
            write_atomically(impossible, b"new")
