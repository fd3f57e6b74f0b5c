"""The explorer as a widget, without a browser."""

from itertools import combinations

from ipywidgets.widgets.widget import _instances
from page import html, run_timers, send, text

import mecviz
from mecviz import MEC
from mecviz.app.tabs.experiments import running

TABS = ("why", "edges", "experiments", "dags", "steps", "files")


def test_explorers_are_independent_and_close_completely():
    before = set(_instances)
    mec = mecviz.example("sachs")
    first, second = mecviz.explore(mec), mecviz.explore(mec)
    first.orient("PKC", "Raf")
    first.load(mecviz.example("alarm"))
    assert second.mec.knowledge == ()
    first.close()
    second.close()
    assert set(_instances) <= before


def test_names_stay_text():
    names = ["<b>x</b>", "$a_1$", "Größe", '"><img src=x>']
    explorer = mecviz.explore(MEC(undirected=[*combinations(names[:3], 2), names[2:]]))
    explorer.orient(*names[:2])
    explorer.select(names[:3])
    explorer.preview(names[2])
    for tab in TABS:
        explorer.show(tab)
        assert "<b>x" not in html(explorer) and "<img" not in html(explorer)
        assert all(name in text(explorer, "tree") for name in names)
    assert "<b>x</b> → $a_1$" in text(explorer, "plot")


def test_huge_counts_stay_readable():
    explorer = mecviz.explore(MEC(undirected=[(v, -v) for v in range(1, 7001)]))
    explorer.orient(1, -1)
    assert text(explorer, "header").startswith("8.11 × 10²¹⁰⁶") and str(2**6999) in text(explorer, "header")
    assert "Not drawn: 13,998 nodes and 6,999 edges" in text(explorer, "legend")


def test_saved_work_keeps_its_budget(tmp_path):
    mecviz.example("chain").with_budget(10**6).save(tmp_path / "work.json")
    assert mecviz.explore(tmp_path / "work.json").mec.budget == 10**6


def test_two_nodes_are_not_taken_for_their_tuple():
    explorer = mecviz.explore(MEC(undirected=[(0, 1), (1, (0, 1)), ((0, 1), 2), (2, 3)]))
    for clique in ([0, 1], (0, 1), {0, 1}):
        explorer.select(clique)
        explorer.reroot(explorer.selected)
        assert explorer.selected == (0, 1)
    send(explorer, "select_clique", 0, 0)
    send(explorer, "select_clique", 0, 0)
    assert explorer.selected == (0, 1)
    explorer.exclude([0, 1])
    explorer.show("experiments")
    assert "0cannot be manipulated1cannot be" in text(explorer, "panel") and "(0, 1)3" in text(
        explorer, "panel"
    )
    explorer.compare_strategies(2)
    run_timers(explorer)
    curves = running.comparison(explorer._session).curves
    assert curves == explorer.mec.compare_strategies(
        2, strategies=list(curves), exclude=[0, 1], progress=False
    )
    explorer.intervene((0, 1))
    assert explorer.mec.steps[0].targets == ((0, 1),)
