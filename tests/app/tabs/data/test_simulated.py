"""The Data tab with no data of the user's."""

import re
from dataclasses import replace
from itertools import pairwise
from statistics import correlation

import pytest
from app.orchard import orchard
from page import html, run_timers, send, text, upload

from mecviz import MEC, MecvizError, example, explore
from mecviz.app.tabs.data.tab import download_rows
from mecviz.document.document import Simulation
from mecviz.document.saved import link
from mecviz.document.simulation import watched_rows
from mecviz.examples import TITLES
from mecviz.formats.measurements.reading import read_data
from mecviz.public.mec import document_of


def shown(explorer, tab):
    explorer.show(tab)
    run_timers(explorer)
    return text(explorer, "panel")


@pytest.fixture
def coffee():
    explorer = explore(example("coffee"))
    explorer.ask("coffee", "focus")
    return explorer


def test_opening_the_tab_gives_rows_claims_and_estimates(coffee, tmp_path):
    assert "Estimate" not in shown(coffee, "question")
    panel, rows = shown(coffee, "data"), watched_rows(document_of(coffee.mec))
    together = f"{correlation(rows.column('coffee'), rows.column('focus')):.2f}".replace("-", "−")
    assert "500 rows simulated" in panel and "All 8 DAGs fit these rows equally well." in panel
    assert f"coffee and focus go together (correlation {together})" in panel
    assert "coffee ⊥ focus | sleep✓" in panel and "give this same class" in panel
    assert "Estimate (95%) simulated" in shown(coffee, "question")
    coffee.save(tmp_path / "work.json")
    again = explore(tmp_path / "work.json")
    assert document_of(again.mec).simulation is None  # looking at a tab changes no document
    assert [shown(again, tab) for tab in ("data", "question")] == [panel, shown(coffee, "question")]


def test_a_claim_is_plotted_with_its_given_nodes_taken_out(coffee):
    coffee.show("data")
    send(coffee, "plot_claim", [coffee.mec.nodes.index(node) for node in ("coffee", "focus", "sleep")])
    assert "With sleep taken out, coffee and focus show no clear link" in text(coffee, "panel")
    points = re.findall(r"M(\d+) (\d+)h", html(coffee, "panel"))
    assert len(points) > 480 and abs(correlation(*([int(p[i]) for p in points] for i in (0, 1)))) < 0.12


def test_the_plots_words_agree_with_a_claims_mark(monkeypatch):
    monkeypatch.setattr("mecviz.app.tabs.data.scatter.LEVEL", 1)  # by itself, any correlation would be clear
    explorer = explore(MEC(undirected=pairwise(range(3))), panels=["data"])
    send(explorer, "plot_claim", [0, 2, 1])
    assert "0 and 2 show no clear link" in text(explorer, "panel")


def test_no_panel_depends_on_the_hidden_truth():
    pages = set()
    for dag in example("coffee").sample(5, 0):
        explorer = explore(example("coffee"), truth=dag)
        explorer.ask("coffee", "focus")
        pages.add((shown(explorer, "data"), html(explorer, "panel"), shown(explorer, "question")))
    assert len(pages) == 1 and "your DAG" not in pages.pop()[2]


def test_more_rows_are_one_step_and_the_download_says_what_they_are(coffee):
    coffee.simulate(1000)
    assert "1,000 rows simulated" in shown(coffee, "data")
    name, content = download_rows(coffee._session)
    assert name.endswith("-simulated.csv") and content.startswith(b"# Simulated")
    expected = watched_rows(document_of(coffee.mec)).column("sleep")
    assert list(read_data(content.decode()).column("sleep")) == pytest.approx(expected, abs=1e-6)
    coffee.undo()
    assert "500 rows simulated" in shown(coffee, "data")
    upload(coffee, "data", "renamed.csv", content.decode())
    assert all("say that they are simulated" in shown(coffee, tab) for tab in ("data", "question"))


def test_contradictory_knowledge_leaves_the_tests_of_the_class(coffee):
    coffee.given("coffee -> sleep; focus -> sleep")
    assert "All 8 DAGs fit" in shown(coffee, "data")


def test_learning_from_simulated_rows_only_reports(coffee):
    coffee.simulate(6)
    before = coffee.mec
    send(coffee, "learn_from_simulation")
    assert (
        coffee.status.startswith("From 6 simulated rows, the search adds stress — focus.")
        and coffee.mec is before
    )


def test_too_many_rows_are_refused_and_a_link_to_them_opens(coffee):
    with pytest.raises(MecvizError, match="Too many rows"):
        coffee.simulate(10**9)
    greedy = replace(document_of(coffee.mec), simulation=Simulation(10**9))
    send(coffee, "follow_link", link.write(greedy, "data"), True)
    assert "Too many rows" in text(coffee, "panel") and "Simulate 500 rows" in text(coffee, "panel")
    assert "3 of the 8 DAGs" in shown(coffee, "question")


def test_simulating_sets_the_users_rows_aside_until_undo():
    explorer = explore("rain -> wet <- hose; wet -> crop", data=orchard())
    explorer.simulate(50)
    assert "50 rows simulated" in shown(explorer, "data")
    explorer.undo()
    assert "400 rows" in shown(explorer, "data") and "simulated" not in text(explorer, "panel")


def test_a_large_graph_tests_the_nearest_claims_until_asked():
    explorer = explore(MEC(undirected=pairwise(range(28))), panels=["data"])
    assert "the nearest 276 of 351 claims" in shown(explorer, "data")
    send(explorer, "check_all_claims")
    assert "343 claims not listed" in shown(explorer, "data")


@pytest.mark.slow
@pytest.mark.parametrize("name", TITLES)
def test_every_example_has_estimates(name):
    explorer = explore(example(name), panels=["question", "data"])
    explorer.ask(*(explorer.mec.undirected or explorer.mec.directed)[0])
    assert "500 rows simulated" in shown(explorer, "data")
    assert "Estimate (95%) simulated" in shown(explorer, "question")


def test_names_stay_text():
    explorer = explore(MEC(undirected=[("<b>x", '"><img>'), ('"><img>', "=z")]))
    assert "<b>x ⊥ =z" in shown(explorer, "data")
    assert "<b>x" not in html(explorer) and "<img" not in html(explorer)
    assert '"\'=z"' in download_rows(explorer._session).content.decode()


def test_coffee_from_the_menu_has_the_guides_world_and_a_seed_can_be_set(tmp_path):
    def correlation(explorer):
        send(explorer, "show_tab", "data")
        return re.search(r"correlation (\S+)\)", text(explorer, "panel"))[1]

    called, picked = explore(example("coffee")), explore()
    send(picked, "pick_example", "coffee")
    for explorer in (called, picked):
        explorer.ask("coffee", "focus")
    released = correlation(called)
    assert correlation(picked) == "−0.67" and not released.startswith("−")
    send(picked, "choose_world", "0")
    assert correlation(picked) == released
    called.simulate(seed=17)
    called.save(tmp_path / "work.json")
    assert correlation(explore(tmp_path / "work.json")) == "−0.67"
    send(called, "choose_world", "1.5")
    assert "whole number" in called.status and correlation(called) == "−0.67"
