"""Actions are all or nothing, and long ones can be stopped."""

from itertools import combinations
from random import Random

import pytest
from page import html, press, run_timers, send, text, timer, upload

import mecviz
from mecviz import MEC, MecvizError
from mecviz.app.graph import assumptions
from mecviz.app.runtime import driver
from mecviz.app.runtime.screen import PANELS
from mecviz.app.runtime.session import Session
from mecviz.public.mec import document_of

TABS = ("why", "edges", "experiments", "dags", "steps", "files")


def test_a_failure_shows_and_changes_nothing():
    explorer = mecviz.explore()
    with pytest.raises(MecvizError, match="no edge between 1 and 7"):
        explorer.orient(1, 7)
    send(explorer, "type_knowledge", {"knowledge": "1 -> 9"})
    assert "Unknown node '9'" in text(explorer, "statusbar")
    explorer.observe(lambda change: change.new.knowledge and 1 / 0, "mec")
    send(explorer, "tap_edge", 0, 1)
    assert "ZeroDivisionError" in text(explorer, "statusbar")
    assert explorer.mec.count() == 104 and text(explorer, "header").startswith("104of")


def test_hidden_panels_compute_nothing(monkeypatch):
    for name in (
        "counting.segments._occurrences",
        "core.known.nth_order",
        "app.tabs.steps.narration.count_class",
    ):
        monkeypatch.setattr(f"mecviz.{name}", None)
    explorer = mecviz.explore()
    explorer.orient(1, 2)
    assert "Why 52" in text(explorer, "panel")
    with pytest.raises(MecvizError, match="Unknown panel 'graphs'"):
        mecviz.explore(panels=["graphs"])
    assert html(mecviz.explore(panels=["plot"]), "tree", "panel") == ""


def hard_knowledge():
    random = Random(0)
    return "\n".join(f"{u} -> {v}" for u, v in combinations(range(30), 2) if random.random() < 0.2)


def test_too_hard_keeps_the_state_and_offers_more_budget():
    explorer = mecviz.explore(MEC(undirected=combinations(range(30), 2)).with_budget(20), panels=["files"])
    upload(explorer, "knowledge", "hard.txt", hard_knowledge())
    run_timers(explorer)
    assert "k = 30" in explorer.status and explorer.mec.knowledge == ()
    press(explorer, "Try 10× the budget")
    run_timers(explorer)
    assert "budget of 200 states" in explorer.status
    for _ in range(4):
        if not explorer.mec.knowledge:
            press(explorer, "Try 10× the budget")
            run_timers(explorer)
    assert explorer.mec.max_clique_knowledge == 30
    explorer.reset()
    explorer.mec = explorer.mec.with_budget(7)
    explorer.tap(0, 1)
    assert explorer.mec.budget == 7


def test_long_work_can_be_stopped_or_go_on(monkeypatch):
    monkeypatch.setattr(driver, "FIRST_SLICE", 1e-4)
    explorer = mecviz.explore(MEC(undirected=combinations(range(30), 2)))
    upload(explorer, "knowledge", "hard.txt", hard_knowledge())
    resume = timer(explorer)
    assert "Working…Stop" in text(explorer, "statusbar")
    send(explorer, "stop")
    send(explorer, *resume)
    assert (explorer.status, explorer.mec.knowledge, timer(explorer)) == (
        "Stopped. Nothing has changed.",
        (),
        None,
    )
    upload(explorer, "knowledge", "hard.txt", hard_knowledge())
    send(explorer, "show_tab", "files")
    assert "its change was not made" in explorer.status
    upload(explorer, "knowledge", "hard.txt", hard_knowledge())
    run_timers(explorer)
    assert explorer.mec.count() == MEC(undirected=combinations(range(30), 2)).given(hard_knowledge()).count()


def test_quick_cards_go_in_one_message_with_the_count_and_slow_ones_follow_it(monkeypatch):
    def messages_of_a_tap(quick):
        monkeypatch.setattr(driver, "QUICK", quick)
        messages = []
        page = driver.Driver(
            Session(document_of(mecviz.example("sachs"))),
            PANELS,
            driver.Host(messages.append, lambda *_: None, lambda: None),
        )
        page.call(None)
        messages.clear()
        page.call(lambda session: assumptions.tap(session, "PKA", "PKC"))
        return messages

    (one,), several = messages_of_a_tap(quick=1e6), messages_of_a_tap(quick=0)
    assert "header" in several[0] and "plot" not in several[0]
    assert one.keys() == {name for message in several for name in message}
    assert all(one[name] == several[-1][name] for name in several[-1])


def test_a_large_graph_never_waits_for_the_cards(monkeypatch):
    monkeypatch.setattr(driver, "QUICK", 1e6)
    messages = []
    star = MEC(undirected=[(0, leaf) for leaf in range(1, 60)])
    host = driver.Host(messages.append, lambda *_: None, lambda: None)
    page = driver.Driver(Session(document_of(star)), PANELS, host)
    page.call(None)
    messages.clear()
    page.call(lambda session: assumptions.tap(session, 0, 1))
    assert "marks" in messages[0] and "tree" not in messages[0]
    assert "plot" in messages[-1]
