"""The Data tab with the user's measurements: taking them in, choosing among them, and learning."""

import re
from random import Random

import pytest
from app.orchard import SKEWED_SITES, TRUE_EDGES, orchard
from page import html, press, run_timers, send, text, timer, upload

from mecviz import example, explore
from mecviz.document.saved import link
from mecviz.public.mec import document_of

GRAPH = "rain -> wet <- hose; wet -> crop"


def panel(explorer):
    run_timers(explorer)
    return text(explorer, "panel")


@pytest.mark.parametrize("graph", [GRAPH, "1 -- 2 -- 3", "a -> b -> c -> a"])
@pytest.mark.parametrize("way", ["graph", "knowledge", "data", "paste"])
def test_measurements_are_recognised_anywhere_and_learning_is_one_step(graph, way):
    explorer = explore(graph)
    if way == "paste":
        send(explorer, "paste", {"text": orchard(), "use": "graph"})
    else:
        upload(explorer, way, "orchard.csv", orchard())
    before = explorer._session.graph
    assert "400 rows" in explorer.status and "Learn their class" in text(explorer, "statusbar")
    press(explorer, "Learn their class")
    assert "learned from 400 rows" in panel(explorer) and set(explorer.mec.directed) == TRUE_EDGES
    assert "The classes that fit" in panel(explorer)
    assert "in a learned class" in text(explorer, "header")
    explorer.undo()
    assert explorer._session.graph is before


def test_whole_numbers_do_not_pass_for_the_header_of_numbered_nodes():
    explorer, random = explore(example("paper-2")), Random(0)
    rows = [",".join(str(random.randint(1, 5)) for _ in range(3)) for _ in range(50)]
    upload(explorer, "data", "survey.csv", "\n".join(["a,b,c", *rows]))
    assert "50 rows and 3 columns, which are not this graph's nodes" in explorer.status


def test_one_group_and_logarithms_find_the_class_and_can_be_chosen_again():
    explorer = explore()
    upload(explorer, "graph", "sites.csv", SKEWED_SITES)
    assert "pool 2 groups of site" in explorer.status
    send(explorer, "keep_group", "0")
    send(explorer, "log_column", None, True)
    send(explorer, "learn_class")
    assert set(explorer.mec.directed) == TRUE_EDGES and "pool" not in panel(explorer)
    assert "site is “north”. Took logarithms of rain, hose, wet and crop." in panel(explorer)
    explorer.undo()
    explorer.redo()
    send(explorer, "choose_data")
    assert "site: south (400)" in panel(explorer)


def test_groups_are_named_even_when_their_column_is_left_out():
    explorer = explore(GRAPH)
    explorer.ask("wet", "crop")
    upload(explorer, "data", "sites.csv", SKEWED_SITES)
    assert "pool 2 groups of site" in panel(explorer)
    send(explorer, "choose_data")
    send(explorer, "use_column", "site", False)
    for action in ("use_choices", "learn_class"):
        send(explorer, action)
        assert "pool 2 groups of site" in explorer.status and "pool 2 groups of site" in panel(explorer)


def test_columns_that_cannot_be_learned_from_say_why():
    explorer = explore()
    upload(explorer, "data", "orchard.csv", orchard())
    assert "Logarithm of" not in html(explorer, "panel")  # each has values below 0
    send(explorer, "use_column", None, False)
    assert "Learning needs at least two columns" in panel(explorer)


def test_a_long_search_shows_progress_and_can_be_stopped(monkeypatch):
    explorer, random = explore(panels=["data"]), Random(0)
    rows = [",".join(f"{random.gauss():.3f}" for _ in range(12)) for _ in range(70)]
    upload(explorer, "data", "wide.csv", "\n".join([",".join("abcdefghijkl"), *rows]))
    before = explorer.mec
    monkeypatch.setattr("mecviz.app.runtime.driver.FIRST_SLICE", 1e-3)
    send(explorer, "learn_class")
    while "<progress" not in html(explorer, "panel"):
        send(explorer, *timer(explorer))
    assert "Stop" in text(explorer, "statusbar")
    monkeypatch.setattr("mecviz.app.runtime.driver.FIRST_SLICE", 0.02)
    send(explorer, "stop")
    assert explorer.mec is before and timer(explorer) is None
    send(explorer, "learn_class")
    while "Weighing other classes" not in text(explorer, "statusbar"):
        send(explorer, *timer(explorer))
    send(explorer, "stop")
    assert len(explorer.mec.nodes) == 12 and timer(explorer) is None
    send(explorer, "show_tab", "data")
    assert timer(explorer) is None
    press(explorer, "Work out how sure this class is")
    assert "Weighing other classes" in text(explorer, "statusbar")


def test_a_learned_class_claims_less_without_its_rows_and_after_an_edit():
    explorer = explore()
    explorer.learn(orchard(), tiers=[["rain", "hose", "wet"], ["crop"]])
    explorer.ask("wet", "crop")
    assert "so if the class is right, no experiment is needed" in panel(explorer)
    explorer.show("data")
    other = explore()
    send(other, "follow_link", link.write(document_of(explorer.mec), "data"), True)
    assert "Add your rows again" in panel(other) and "simulated" not in panel(other)
    other.show("question")
    assert re.search("In the class that fitted best.*, yes.", panel(other)) and "Estimate" not in panel(other)
    explorer.mend("rain", "crop", "->")
    assert "edited after its class was learned" in panel(explorer)
    assert "This class was learned" not in text(explorer) and "learned class" not in text(explorer, "header")


def test_a_class_that_the_data_reject_says_so_first():
    explorer = explore("rain -> wet -> hose; wet -> crop", data=orchard())
    explorer.show("data")
    assert "The data reject this class." in panel(explorer) and "rain ⊥ hose | wet✗" in panel(explorer)
    assert "give another class" in panel(explorer)
    explorer.ask("wet", "crop")
    assert panel(explorer).index("The data reject this class") < panel(explorer).index("wet affects crop")
    explorer.ask("rain", "hose", given=["wet"])
    assert "The data reject this. The class claims that rain and hose" in panel(explorer)
    assert "Yes." not in panel(explorer) and explorer.status.startswith("The data reject")
    explorer.ask(None, given=[])
    assert panel(explorer).count("✗") == 1


def test_own_rows_never_stand_beside_a_simulated_step_in_silence():
    explorer = explore("rain -- wet -- crop", data=orchard())
    explorer.intervene("wet")
    for given in (None, []):
        explorer.ask("rain", "crop", given=given)
        assert "do(wet) was simulated, and did not come from your data" in panel(explorer)
    explorer.show("data")
    assert "do(wet) was simulated" in panel(explorer)
    send(explorer, "drop_data")
    assert "your data" not in panel(explorer) and "500 rows simulated" in panel(explorer)
