"""The Question tab."""

from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from page import html, press, run_timers, send, text, timer, upload

from mecviz import MEC, MecvizError, example, explore
from mecviz.public.mec import document_of


@pytest.fixture
def coffee():
    explorer = explore(example("coffee"))
    explorer.ask("coffee", "focus")
    return explorer


def panel(explorer):
    run_timers(explorer)
    return text(explorer, "panel")


def test_the_answer_its_cases_and_the_next_experiment(coffee):
    assert "The data cannot say. coffee affects focus in 3 of the 8 DAGs." in panel(coffee)
    assert "sleep → coffeeno effect5" in panel(coffee) and "coffee → sleepstress1" in panel(coffee)
    assert "do(coffee) would settle it. If you cannot set coffee, the next best experiment" in panel(coffee)
    coffee.exclude(["coffee", "sleep"])
    assert "on one node is do(stress)" in panel(coffee) and "do(coffee)" not in panel(coffee)


def test_the_last_line_leads_to_a_ranking_by_the_question(coffee):
    send(coffee, "plan_experiment", coffee.mec.nodes.index("sleep"))
    assert "Simulate do(sleep)" in panel(coffee)
    send(coffee, "clear_targets")
    for row in coffee.mec.rank_interventions("entropy", about=("coffee", "focus")):
        assert f"{row.node}{'1, so settled' if row.worst == 1 else row.worst}{row.bits:.2f}" in panel(coffee)
    send(coffee, "rank_about", False)
    assert "Expected" in panel(coffee)


def test_a_slow_answer_can_be_stopped_and_otherwise_arrives(monkeypatch):
    explorer = explore(MEC(undirected=combinations(range(10), 2)), panels=["question"])
    monkeypatch.setattr("mecviz.app.runtime.driver.FIRST_SLICE", 1e-4)
    send(explorer, "tap_node", 0)
    send(explorer, "tap_node", 1)
    while "0 affects 1" not in text(explorer, "panel"):
        send(explorer, *timer(explorer))
    send(explorer, "stop")
    assert "not worked out yet" in text(explorer, "panel") and timer(explorer) is None
    monkeypatch.setattr("mecviz.app.runtime.driver.FIRST_SLICE", 0.05)
    send(explorer, "show_tab", "question")
    assert "do(0) would settle it" in panel(explorer)


def test_every_change_answers_again(coffee):
    coffee.tap("sleep", "focus")
    assert coffee.status.endswith("took 8 DAGs to 6. Now coffee affects focus in 3 of the 6 DAGs.")
    assert "it does not" in text(coffee, "plot") and html(coffee, "plot").count(">3<") == 2
    coffee.show("dags")
    assert [text(coffee, "panel").count(words) for words in ("coffee affects focus", "no effect")] == [
        4,
        3,
    ]  # and the heading
    coffee.intervene("coffee")
    assert coffee.mec.effect("coffee", "focus").identified
    assert "In this simulation, coffee affects focus in" in coffee.status
    coffee.given("focus -> sleep")
    for tab in ("question", "dags", "experiments"):
        coffee.show(tab)
        assert "No DAG is left" in panel(coffee)


def test_a_saved_plot_is_split_as_on_screen(coffee, tmp_path):
    coffee.save(tmp_path / "plot.svg", figure="reduction")
    assert "coffee affects focus" in (tmp_path / "plot.svg").read_text()


def test_a_case_shows_on_the_graph_and_can_be_assumed(coffee):
    send(coffee, "pick_case", 2)
    marks = coffee.children[0].marks
    named = {coffee.mec.nodes[int(key[1:])]: word for key, word in marks["captions"].items()}
    assert named == {"coffee": "cause?", "focus": "effect?", "stress": "adjust"}
    assert sum(change.get("add") == "lit" for change in marks["changes"].values()) == 2
    press(coffee, "Assume")
    assert coffee.mec.count() == 1 and "no experiment is needed" in panel(coffee)


def test_two_taps_are_one_step_that_is_undone_and_saved(coffee, tmp_path):
    for node in ("stress", "sleep"):
        send(coffee, "tap_node", coffee.mec.nodes.index(node))
    coffee.save(tmp_path / "work.json")
    assert "stress affects sleep in" in panel(explore(tmp_path / "work.json"))
    coffee.undo()
    assert document_of(coffee.mec).question.pair == ("coffee", "focus")
    coffee.ask(None)
    assert "affects focus" not in text(coffee)
    for pair in (("coffee", "coffee"), ("coffee", None), ("coffee", "tea")):
        with pytest.raises(MecvizError, match=r"two different nodes|Unknown node"):
            coffee.ask(*pair)


def test_many_cases_show_the_largest_and_what_is_left():
    explorer = explore(MEC(undirected=combinations(range(30), 2)), panels=["question"])
    explorer.ask(0, 1)
    assert "1 → 0no effect" in panel(explorer) and "Other cases hold the remaining" in panel(explorer)


def test_independences(coffee):
    coffee.ask(None, given=[])
    assert "coffee and focussleep" in panel(coffee) and "These hold in all 8 DAGs" in panel(coffee)
    coffee.ask("coffee", "focus", given=[])
    assert "No. coffee and focus are dependent.The path coffee — sleep — focus is open." in panel(coffee)
    send(coffee, "tap_node", coffee.mec.nodes.index("sleep"))
    assert "Yes. coffee and focus are independent, given sleep.Once sleep is given" in panel(coffee)


def test_data_adds_estimates_and_is_not_saved(coffee, tmp_path):
    rows = np.random.default_rng(0).normal(size=(50, 4))
    table = "\n".join(";".join(f"{value:.4f}".replace(".", ",") for value in row) for row in rows)
    upload(coffee, "data", "lab.csv", f"{';'.join(coffee.mec.nodes)}\n{table}\n;1;1;1")
    columns = dict(zip(coffee.mec.nodes, rows.round(4).T, strict=True))
    estimate = coffee.mec.effect("coffee", "focus", data=columns).cases[1].estimate
    assert f"{estimate:.2f}".replace("-", "−") in panel(coffee)
    assert all(words in panel(coffee) for words in ("Dropped 1 of 51", "linear effects", "is not saved"))
    coffee.save(tmp_path / "work.json")
    assert "Estimate" not in panel(explore(tmp_path / "work.json"))
    assert "Estimate" in panel(explore(tmp_path / "work.json", data=columns))
    coffee.ask(None, given=[])
    assert "Partial correlation" in panel(coffee)
    upload(coffee, "data", "few.csv", "coffee,sleep\n1,2")
    assert "no column focus" in panel(coffee)


def test_names_stay_text():
    explorer = explore(MEC(undirected=[("<b>x", '"><img>'), ('"><img>', "z")]))
    explorer.ask("<b>x", "z")
    for tab in ("question", "dags", "experiments"):
        explorer.show(tab)
        run_timers(explorer)
        assert "<b>x" not in html(explorer) and "<img" not in html(explorer)


def test_a_question_outside_the_part_on_show_says_so_and_can_be_drawn():
    star = [("hub", f"n{v}") for v in range(60)]
    explorer = explore(nx.DiGraph([*star, ("n1", "end"), ("other", "end")]))
    explorer.ask("hub", "n1")
    assert "part that is drawn" not in text(explorer, "panel")
    explorer.ask("hub", "end")
    assert "end is not in the part that is drawn." in text(explorer, "panel")
    send(explorer, "draw_question")
    assert sorted(explorer.children[0].marks["captions"].values()) == ["cause?", "effect?"]
    assert "part that is drawn" not in text(explorer, "panel")
