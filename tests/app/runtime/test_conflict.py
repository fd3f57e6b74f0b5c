"""With no DAG left, the panels give one reason."""

import pytest
from page import html, send, text

import mecviz
from mecviz.public.mec import document_of

CONFLICTS = [
    ("asia", "either -> lung", "either → lung reverses an edge that the class fixes"),
    ("collider", "b -> a", "b → a reverses an edge that the class fixes"),
    ("paper-2", "1 -> 3; 5 -> 3; 6 -> 7", "1 → 3 and 5 → 3 cannot hold together"),
    ("paper-1", "e -> d; d -> f; f -> e; c -> a", "c → a reverses an edge that the class fixes"),
]


def test_there_is_no_reason_while_a_dag_is_left():
    mec = mecviz.example("paper-2").given("1 -> 3")
    assert document_of(mec).known.why_no_dag == ""
    shown = text(mecviz.explore(mec), "tree", "panel")
    assert "24 + 0 + 0 = 24" in shown and "No DAG" not in shown


@pytest.mark.parametrize(("name", "knowledge", "reason"), CONFLICTS)
def test_the_tree_why_and_steps_give_the_reason(name, knowledge, reason):
    mec, sentence = mecviz.example(name).given(knowledge), f"No DAG is left: {reason}."
    assert document_of(mec).known.why_no_dag == sentence
    explorer = mecviz.explore(mec)
    assert not any(hull["standing"] == "in" for hull in explorer.children[0].marks["hulls"])
    for clique in [None, *(component.terms[0].clique for component in mec.explain())]:
        explorer.select(clique)
        explorer.show("why")
        assert sentence in text(explorer, "tree") and "mv-clique mv-in" not in html(explorer, "tree")
    explorer.show("steps")
    for algorithm in ("count", "lbfs", "valid-perm", "meek"):
        send(explorer, "pick_algorithm", algorithm)
        assert sentence in text(explorer, "panel")
        send(explorer, "step_to", "1000")
        assert text(explorer, "panel").count(sentence) == 1
