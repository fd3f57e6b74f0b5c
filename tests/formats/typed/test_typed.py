"""Names and edges as people type them."""

import unicodedata

import pytest

from mecviz import load
from mecviz.core.marked import MarkedGraph
from mecviz.formats.typed import typed_graph


@pytest.mark.parametrize(
    ("text", "nodes"),
    [
        ("education-num -> income", ["education-num", "income"]),
        ("a-b-c", ["a", "b", "c"]),
        ("a-b, b-c\nc-d, d-e", list("abcde")),
        ("IL-6\nIL-6 -- x; x-y", ["IL-6", "x", "y"]),
        ("foo->o; o -- x", ["foo", "o", "x"]),
        ("Sepal.Length -- p44/42", ["Sepal.Length", "p44/42"]),
        ("x' -- 001 -- NA", ["x'", "001", "NA"]),
        (
            r'"<b>x</b>" -- $a_1$ -- "$\alpha$" -- "say \"hi\""',
            ["<b>x</b>", "$a_1$", r"$\alpha$", 'say "hi"'],
        ),
        ("cause; effect\ncause -> effect", ["cause", "effect"]),
        ("# from, to\nfrom -> to", ["from", "to"]),
        (",cause,effect\ncause,0,1\neffect,1,0", ["cause", "effect"]),
        ("Graph Nodes:\nblood pressure;x\nGraph Edges:\n1. x --- blood pressure dd", ["blood pressure", "x"]),
        ("dag { node; edge }", ["node", "edge"]),
    ],
)
def test_names(text, nodes):
    assert list(load(text).nodes) == nodes


def test_text_of_a_graph_that_is_no_cpdag_can_be_edited():
    marks = [("o", "<->", "a b"), ("o", "o->", "c"), ("c", "o-o", "d"), ("d", "o--", "o")]
    graph = MarkedGraph(["o", "a b", "c", "d"], [("c", "o")], [("a b", "d")], marks)
    assert typed_graph.read(typed_graph.write(graph)) == graph


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "text",
    [
        "{0} -- a; {1} -- b",
        "from,to\n{0},a\na,{1}\n{0},b\nb,{1}",
        "graph {{ {0} -- a; {1} -- b }}",
        "a ~ {0}\nb ~ `{1}`",
    ],
)
@pytest.mark.parametrize("name", ["café", "한글"])
def test_two_unicode_forms_of_a_name_are_one_node(text, name):
    decomposed = unicodedata.normalize("NFD", name)
    assert load(text.format(name, decomposed)) == load(f"a -- {name} -- b")


def test_a_name_in_one_unicode_form_stays_as_it_is_written():
    assert load("cafe\u0301 -- th\u00e9").nodes == ("cafe\u0301", "th\u00e9")
