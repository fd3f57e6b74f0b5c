"""A learned class on the page: its doubt, its rivals, its tiers, and learning again."""

import re

import pytest
from app.orchard import SKEWED_SITES, orchard
from page import html, places, press, run_timers, send, text, upload

from mecviz import explore, learn, load
from mecviz.document.saved import link
from mecviz.public.mec import document_of

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
FEW_ROWS = orchard(16)


@pytest.fixture(autouse=True)
def no_pause(monkeypatch):
    """On a busy machine an upload could pause, and the next message would then stop it."""
    monkeypatch.setattr("mecviz.app.runtime.driver.FIRST_SLICE", 1e6)


def settled(explorer, *regions):
    run_timers(explorer)
    return text(explorer, *regions)


def learned(table=FEW_ROWS):
    explorer = explore()
    upload(explorer, "graph", "orchard.csv", table)
    send(explorer, "learn_class")
    run_timers(explorer)
    return explorer


def reloaded(explorer, tab):
    other = explore()
    send(other, "follow_link", link.write(document_of(explorer.mec), tab), True)
    return other


def test_the_page_has_the_figures_that_python_gives():
    explorer = learned()
    doubt, shown = explorer.mec.doubt(), settled(explorer, "panel")
    unsure = {pair: doubt.arrow(*pair) for pair in explorer.mec.directed if doubt.arrow(*pair) < 0.94}
    assert unsure and all(f"{a} → {b}{share:.0%}" in shown for (a, b), share in unsure.items())
    assert "faint" in str(explorer.children[0].marks)
    explorer.ask("rain", "crop")
    chance = f"{doubt.affects('rain', 'crop'):.0%}"
    assert f"These rows cannot settle it: {chance}." in settled(explorer, "panel")
    assert f"{chance}the rows alone" in text(explorer, "plot")
    assert explorer.mec.effect("rain", "crop").paragraph() in html(explorer, "panel").replace("&#39;", "'")


def test_one_tap_explores_a_rival_and_undo_comes_back():
    explorer = learned()
    best = explorer.mec
    rival = next(value for _, value in best.doubt().rivals if value != best)
    press(explorer, re.search(r'explore_rival"[^>]*mv-plain[^>]*>([^<]*)', html(explorer, "panel"))[1])
    assert explorer.mec == rival and "This is a rival class" in explorer.status
    assert "is a rival of the one that was learned" in settled(explorer, "panel")
    explorer.undo()
    assert explorer.mec == best


def test_moving_a_node_to_another_tier_learns_again_and_says_so():
    explorer = learned()
    explorer.ask("rain", "crop")
    press(explorer, "Tiers")
    send(explorer, "shift_tier", explorer.mec.nodes.index("rain"), -1)
    assert "Putting rain first had the class learned again" in explorer.status
    send(explorer, "drag", explorer.mec.nodes.index("crop"), 10**4, 0)
    assert explorer.mec == learn(FEW_ROWS, tiers=[["rain"], ["hose", "wet"], ["crop"]])
    across = {node: x for node, (x, _) in places(explorer).items()}
    assert (
        across["rain"]
        < min(across["hose"], across["wet"])
        <= max(across["hose"], across["wet"])
        < across["crop"]
    )
    assert re.findall("the rows alone|rain first|crop last", settled(explorer, "plot")) == [
        "the rows alone",
        "rain first",
        "crop last",
    ]


def test_tiers_work_without_data():
    explorer = explore("a -- b -- c -- a")
    press(explorer, "Tiers")
    send(explorer, "shift_tier", 2, -1)
    assert set(explorer.mec.knowledge) == {("c", "a"), ("c", "b")} and "learned" not in explorer.status
    assert document_of(reloaded(explorer, "why").mec).in_columns
    send(explorer, "shift_tier", 2, 1)
    assert explorer.mec.count() == 6


def test_knowledge_against_a_learned_class_is_one_press_from_a_class_that_obeys_it():
    explorer = learned(orchard())
    best = explorer.mec
    send(explorer, "type_knowledge", {"knowledge": "crop < rain hose wet"})
    assert explorer.mec.count() == 0 and explorer.mec.directed == best.directed
    press(explorer, "Learn again under it")
    assert (
        explorer.mec == learn(orchard(), tiers=[["crop"], ["rain", "hose", "wet"]]) and explorer.mec.count()
    )
    assert "learned again, under your tiers" in explorer.status


def test_learning_keeps_results_costs_and_exclusions():
    explorer = explore(load("rain -- wet -- crop; hose -- wet"), data=orchard())
    explorer.record("crop", [])
    explorer.exclude(["rain"])
    explorer.plan(costs={"wet": 3})
    explorer.learn(orchard())
    document = document_of(explorer.mec)
    assert [step.origin for step in document.steps] == ["recorded"]
    assert (document.excluded, document.costs) == (("rain",), {"wet": 3})


def test_after_a_reload_the_same_file_is_prepared_as_before():
    explorer = explore()
    upload(explorer, "graph", "sites.csv", SKEWED_SITES)
    send(explorer, "keep_group", "0")
    send(explorer, "log_column", None, True)
    send(explorer, "learn_class")
    explorer.ask("wet", "crop")
    before, other = settled(explorer, "panel"), reloaded(explorer, "question")
    assert "Add sites.csv again" in settled(other, "panel")
    other.show("data")
    other.show("question")
    assert "Estimate" not in settled(other, "panel")
    upload(other, "data", "sites.csv", SKEWED_SITES)
    assert settled(other, "panel") == before and "logarithm" in before


def test_simulated_rows_never_give_a_plain_yes():
    explorer = explore()
    explorer.learn(load("a -> c <- b").world().sample(500, seed=0))
    explorer.ask("a", "c")
    assert "Yes, in these simulated rows" in settled(explorer, "panel")


def test_a_column_of_targets_is_found_and_can_be_set_aside():
    world = load("a -> b -> c").world()
    arms = {"": world.sample(300, seed=0), "b": world.sample(100, seed=0, do={"b": 2})}
    lines = [
        f"{a},{b},{c},{arm}" for arm, rows in arms.items() for a, b, c in zip(*rows.values(), strict=True)
    ]
    explorer = learned("\n".join(["a,b,c,set", *lines]))
    assert set(explorer.mec.knowledge) == {("a", "b"), ("b", "c")} and "300 rows" in text(explorer, "panel")
    send(explorer, "choose_data")
    send(explorer, "pick_targets", "none")
    assert "set: empty (300)" in settled(explorer, "panel")


def test_the_paragraph_is_shown_in_case_the_browser_did_not_copy_it():
    explorer = learned()
    explorer.ask("rain", "crop")
    run_timers(explorer)
    press(explorer, "Copy as a paragraph")
    assert explorer.mec.effect("rain", "crop").paragraph() in settled(explorer, "panel")
