"""Each reader on a small text, found by its content alone."""

import re

import pytest

from mecviz import MecvizError, load
from mecviz.core.diagnosis import InvalidGraph
from mecviz.formats.source import Upload
from mecviz.public.mec import document_of


def edges(mec):
    """The class as sorted words: `a>b` for an arrow, `a-b` for an undirected edge."""
    words = [f"{u}>{v}" for u, v in mec.directed] + ["-".join(sorted(map(str, e))) for e in mec.undirected]
    return " ".join(sorted(words))


def pasted(text, **options):
    return load(Upload("", text.encode()), **options)


SAME_GRAPH = {
    "typed": "a -- b\nb -> c <- d\ne",
    "typed tightly": "a-b,b->c;c<-d;e;",
    "typed with other signs": "# a note\n'a' – “b” → c ← \"d\"  # another\ne",
    "typed in a fence": "```text\na - b --> c <-- d; e\n```\n",
    "table": "from,to\na,b\nb,a\nb,c\nd,c\ne,\n",
    "table from R": '"","Cause","Effect"\n"1","a","b"\n"2","b","a"\n"3","b","c"\n"4","d","c"\n"5","e",""\n',
    "table from write.table": '"from" "to" "how"\n"1" "a" "b" "-"\n"2" "b" "c" "->"\n"3" "c" "d" "<-"\n'
    '"4" "e" "" "NA"\n',
    "table with marks": "Target;weight;Source;edge\nb;0,5;a;-\nc;1;b;->\nc;2;d;directed\n;;e;\n",
    "table with a flag": "from\tto\tdirected\na\tb\tFALSE\nb\tc\tTRUE\nd\tc\tTRUE\ne\n",
    "table with a sign": "from,to,sign\na,b,-\nb,a,-\nb,c,-\nd,c,-\ne,,\n",
    "causal-learn": "a b c d e\n0 -1 0 0 0\n-1 0 -1 0 0\n0 1 0 1 0\n0 0 -1 0 0\n0 0 0 0 0\n",
    "tetrad": "log: done. Graph Nodes:\na,b,c,d,(e)\n\nGraph Edges:\n1. a --- b\n2. b --> c dd nl\n"
    "3. c <-- d [c <-- d]:0.8;[no edge]:0.2;\n\nGraph Attributes:\nBIC: -1\n\nTriples:\n<a, b, c>\n",
    "dagitty": 'pdag {\nbb="0,0,1,1"\na [exposure,pos="0,1"] e; a -- b {b "d"} -> c\n}',
    "dagitty in R": "g <- dagitty('pdag { e a -- b -> c <- d }')",
    "dot": "// note\nstrict digraph G { rankdir=LR; node [shape=box]; edge []; e; a -> b [dir=none]\n"
    "b:n, d -> c [\ncolor=red, label=<<b>x</b>>]; e -> a [style=invis] }",
    "dot with opposite arcs": "digraph { e; a -> b -> a; c -> {b d} [dir=back] }",
    "dot with defaults": "digraph { subgraph s { edge [arrowhead=none]; a -> b } b -> c; d -> c; e }",
    "undirected dot": 'graph { a -- b; edge [dir=forward]; b -- c; "" + "d" -- c; /* x -- y */ e }',
    "dot with labels": "digraph { 0 [label=a]; 1 [label=b]; 2 [label=c]; 3 [label=d]; 4 [label=e];"
    "edge [dir=both, arrowtail=none]; 0 -> 1 [arrowhead=none]; 1 -> 2; 3 -> 2 [arrowhead=normal] }",
    "bnlearn": "[a][d][e][b|a][c|b:d]",
    "bnlearn printed": '[1] "[a][d][e][b|a][c|b:d]"',
    "bif": "network n {}\n// variable x {\n"
    + "".join(f"variable {v} {{ type discrete [ 2 ] {{ y, n }}; }}\n" for v in "abcde")
    + "".join(f"probability ( {f} ) {{ table 1, 0; }}\n" for f in ["a", "b | a", "c | b, d", "d", "e"]),
    "graphml": '<?xml version="1.0"?><graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
    '<key id="k" for="node" attr.name="name" attr.type="string"/><graph edgedefault="directed">'
    + "".join(f'<node id="n{i}"><data key="k">{v}</data></node>' for i, v in enumerate("abcde"))
    + "".join(f'<edge source="n{u}" target="n{v}"/>' for u, v in ["01", "10", "12", "32"])
    + "</graph></graphml>",
}


@pytest.mark.parametrize("text", SAME_GRAPH.values(), ids=SAME_GRAPH)
def test_every_format_gives_the_same_class(text, tmp_path):
    (tmp_path / "graph.dat").write_text(text, encoding="utf-8")
    for mec in (load(text), pasted(text), load(tmp_path / "graph.dat")):
        assert (edges(mec), sorted(mec.nodes), mec.knowledge) == ("a-b b>c d>c", list("abcde"), ())


def test_gr_is_undirected_unless_a_pair_has_its_reverse():
    assert edges(load("4 2\n1 2\n3 2\n")) == "1-2 2-3"
    assert edges(load("c note\np tw 4 4\n1 2\n2 1\n2 3\n4 3\n")) == "1-2 2>3 4>3"


def test_a_symmetric_matrix_needs_none():
    assert edges(load("0 1\n1 0")) == "X1-X2"


def test_positions_grow_downwards():
    assert load('dag { a [pos="1,2"] b [pos="nan,1"] }').positions == {"a": (1, 2)}
    assert load('digraph { a [pos="1,2!"]; a -> b [pos="e,1,1 2,2"] }').positions == {"a": (1, -2)}


@pytest.mark.parametrize(
    ("text", "foreign"),
    [
        ("a <-> b; b o-> c; d <-o c; d o-o e", "a <-> b, b o-> c, c o-> d and d o-o e"),
        ("Graph Nodes:\na;b\nGraph Edges:\n1. a o-> b", "a o-> b"),
        ("pag { a <-@ b }", "b o-> a"),
        ("digraph { a -> b [dir=both] }", "a <-> b"),
        ("0 2\n1 0\n", "X1 o-> X2"),
    ],
)
def test_marks_outside_a_cpdag_are_listed(text, foreign):
    with pytest.raises(InvalidGraph, match=foreign):
        load(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (" \n", "is empty"),
        ("# nothing", "no nodes"),
        ("from,to\n", "no nodes"),
        ("a -> b\nb ->", "Line 2: a name is missing"),
        ("blood pressure -> stroke", "in quotes"),
        ("C# -> b", "cannot read “# -> b”"),
        ("a => b", "cannot read"),
        ("a → b，c", "cannot read “，c”"),
        ("a !-> b", "is knowledge"),
        ("a -> a", "self-loop"),
        ("a -> b; b -> a", "cycle|both"),
        ("a-b-c-d-a", "chordless"),
        ("a,b\nb,c\n", "not recognised"),
        ("from,to\na,b\n,c", "Line 3: the column “from” is empty"),
        ("from,to\na,b,c\nd,e", "Line 2: .* does not fit"),
        ("from,to\na,b\nb;c", "Line 3: .* does not fit"),
        ("from,to,weight\na,b,1\nTotal,,1", "Line 3: the column “to” is empty"),
        ("from,to,type\na,b,->\nb,c,maybe", "Line 3: “maybe” is no edge mark"),
        ('from,to\na,"b\nb,c\nc,d\n', "Line 2: a quotation mark"),
        ("0 1 0\n1 0 1\n", "no square matrix"),
        ("a,b,c\n1,0,1\n0,1,0\n", "no square matrix"),
        ("a,b,c\nNaN,1,0\n1,0,1\n0,1,0", "Line 2: “NaN” is no number"),
        ("NaN,1,0\n1,0,1\n0,1,0", "Line 1: “NaN” is no number"),
        (",a,b\na,,1\nb,1,0", "Line 2: an empty cell"),
        ("0,1,0\n1,0\n0,1,0", "Line 2 has 2 cells"),
        ("a,a\n0,1\n1,0", "more than one row or column named “a”"),
        (",a,b\na,0,1\nc,1,0", "matches the row “c”. No row matches the column “b”"),
        ("1,0.5\n0.5,1", "diagonal"),
        ("0 5 0\n2 0 0\n0 0 0", "edge marks of an unknown kind"),
        ("3 2\n1 2\n", "promises 2 pairs; 1 follow"),
        ("3 1\n0 1\n", "Line 2: .* nodes 1 to 3"),
        ("Graph Nodes:\na;b\n\nGraph Edges:\n1. a --> c", "Line 5"),
        ("Graph Nodes:\na\nGraph Edges:\n" * 2, "Line 6: a second graph"),
        ("digraph { a -> b", "closing brace"),
        ("digraph {\nIL-6 -> b }", "Line 2: cannot read"),
        ("digraph { a <- b }", "not DOT"),
        ("dag { #bath -> b\n}", "needs quotes"),
        ("[a][b|c]", "parent “c”"),
        ("network n {}\nvariable a {}", "no probability block for a"),
        ("variable a {}\nprobability (a | b) {}", "Line 2: .* undeclared"),
        ("<graphml><graph>", "XML is damaged"),
        ('<!DOCTYPE g [<!ENTITY a "x">]><graphml>&a;</graphml>', "entities"),
        ('{"nodes": []}', "not saved by mecviz"),
        ("/knowledge\naddtemporal\n1 a", "knowledge, not a graph"),
    ],
)
def test_errors_name_their_cause(text, cause):
    with pytest.raises(MecvizError, match=cause):
        pasted(text)


@pytest.mark.parametrize(
    "path",
    ["graph", "g.csv\n", '"g.csv"', "my-graph.csv", "pc~old.csv", "runs/pc-2", r"C:\a, b\g", "a - b.graphml"],
)
def test_a_mistyped_path_is_a_missing_file(path):
    with pytest.raises(MecvizError, match=f"no file {re.escape(path)}"):
        load(path)


def test_paths_uploads_and_pasted_text(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "pc-run").write_text("x -- y")
    mec = load("pc-run")
    assert (mec.nodes, document_of(mec).title) == (("x", "y"), "pc-run")
    assert load(mec) is mec
    assert pasted("pc-run").nodes == ("pc", "run")
    assert document_of(load(Upload("mine.txt", b"a -- b"))).title == "mine"
    with pytest.raises(MecvizError, match="Cannot read"):
        load(tmp_path)
    with pytest.raises(MecvizError, match="Choose from json"):
        load("a -- b", format="xls")
