"""Under Question: the user's own set, DAG and unmeasured nodes, and what the answer rests on."""

from itertools import combinations

import pytest
from app.orchard import orchard
from page import html, run_timers, send, text

from mecviz import MEC, example, explore
from mecviz.public.mec import document_of

FARM = "region -> water -> crop <- vigour <- region; sun -> crop"


def asked(source, x, y, **options):
    explorer = explore(source, **options)
    explorer.ask(x, y)
    return explorer


def panel(explorer):
    run_timers(explorer)
    return text(explorer, "panel")


def tap(explorer, *nodes):
    for node in nodes:
        send(explorer, "tap_node", explorer.mec.nodes.index(node))


@pytest.mark.parametrize(
    ("nodes", "valid"), [([], 2), (["stress"], 1), (["sleep"], 5), (["stress", "sleep"], 5)]
)
def test_a_tapped_set_is_counted(nodes, valid):
    explorer = asked(example("coffee"), "coffee", "focus")
    send(explorer, "tap_for", "adjusted")
    tap(explorer, *nodes)
    assert f"gives the true effect in {valid} of the 8 DAGs" in panel(explorer)


def test_a_set_that_fails_shows_its_path():
    explorer = asked(FARM, "water", "crop", keep_arrows=True)
    send(explorer, "tap_for", "adjusted")
    assert "The path water ← region → vigour → crop is open" in panel(explorer)
    assert sum(change.get("add") == "lit" for change in explorer.children[0].marks["changes"].values()) == 3
    tap(explorer, "vigour", "water")
    assert "water is asked about" in explorer.status and "✓ valid" in panel(explorer)
    send(explorer, "tap_for", "")
    tap(explorer, "sun")
    assert document_of(explorer.mec).question.pair == ("sun",)


def test_an_unmeasured_node_is_avoided_saved_and_undone(tmp_path):
    explorer = asked(FARM, "water", "crop", keep_arrows=True)
    send(explorer, "tap_for", "unmeasured")
    tap(explorer, "vigour")
    explorer.save(tmp_path / "work.json")
    assert "alwaysregion and sun" in panel(explore(tmp_path / "work.json"))
    tap(explorer, "region")
    assert "no set of measured nodes is valid" in panel(explorer)
    explorer.undo()
    assert "alwaysregion and sun" in panel(explorer)


def test_a_node_with_no_column_is_unmeasured_and_nothing_may_need_adjusting():
    explorer = asked(
        "rain -> wet -> crop <- soil; soil -> wet", "wet", "crop", data=orchard(), keep_arrows=True
    )
    assert "soil (not measured)not known" in panel(explorer)
    assert "nothing, or sun for precision" in panel(asked("water -> crop <- sun", "water", "crop"))


def test_the_users_dag_is_marked_and_an_examples_is_not():
    explorer = asked("a -> b -> c", "a", "c")
    assert "a → b your DAG" in panel(explorer)
    send(explorer, "keep_own_arrows")
    assert explorer.mec.count() == 1 and "your DAG" not in panel(explorer)
    assert "your DAG" not in panel(asked(example("sachs"), "Erk", "Akt"))


def test_an_assumed_answer_is_not_flat():
    explorer = asked("coffee -> sleep -> focus", "coffee", "focus")
    explorer.orient("sleep", "coffee")
    assert "Under your assumptions, no." in panel(explorer) and "if your assumptions hold" in panel(explorer)
    assert "Under your assumptions, coffee affects focus in none" in explorer.status
    explorer.undo()
    explorer.intervene("coffee")
    assert "In this simulation, yes." in panel(explorer) and "no experiment is needed" not in panel(explorer)


def test_ties_are_named():
    explorer = asked(MEC(undirected=combinations("abcd", 2)), "a", "b")
    explorer.exclude(["a", "b"])
    assert "The best experiment on one node is do(c) or do(d)." in panel(explorer)


def test_another_example_keeps_the_kind_of_question_and_the_tab():
    explorer = explore(example("coffee"))
    explorer.ask("coffee", "focus", given=[])
    send(explorer, "pick_example", "chain")
    assert "These hold in all 3 DAGs" in panel(explorer)
    explorer.show("dags")
    send(explorer, "pick_example", "coffee")
    assert 'data-tab="dags"' in html(explorer, "panel")
