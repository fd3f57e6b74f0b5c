"""What is drawn of a large graph, and where its nodes are."""

from itertools import combinations

import pytest
from page import html, places, press, send, text

import mecviz
from mecviz import MEC, MecvizError

TABS = ("why", "edges", "experiments", "dags", "steps", "files")


def test_a_dense_graph_is_drawn_in_part_and_every_panel_works():
    explorer = mecviz.explore(MEC(undirected=[*combinations(range(150), 2), (0, "leaf")]))
    assert len(explorer.children[0].scene["elements"]) <= 100
    explorer.draw("around", "leaf")
    explorer.orient(0, "leaf")
    for tab, words in zip(
        TABS, ("way to finish", "leaves", "many≥", "1–8 of", "1 of", "Upload"), strict=True
    ):
        explorer.show(tab)
        assert words in text(explorer, "panel", "tree")
    with pytest.raises(MecvizError, match="more than 1,000"):
        explorer.draw("whole")


def test_saving_keeps_dragged_nodes(tmp_path):
    explorer = mecviz.explore(MEC(undirected=[(1, "b"), ("b", "c")]))
    send(explorer, "drag", 0, 311.5, 77)
    explorer.orient(1, "b")
    explorer.save(tmp_path / "work.json")
    again = mecviz.explore(tmp_path / "work.json")
    assert again.mec == explorer.mec and again.mec.positions[1] == (311.5, 77)
    assert again.children[0].scene["elements"] == explorer.children[0].scene["elements"]


@pytest.mark.parametrize(("size", "part"), [(10, ["undecided"]), (60, ["undecided"]), (600, ["around", 0])])
def test_a_drag_in_a_part_is_saved(size, part, tmp_path):
    explorer = mecviz.explore(MEC(undirected=[(v, v + 1) for v in range(size)]), panels=[])
    explorer.draw(*part)
    send(explorer, "drag", 1, 311.5, 77)
    explorer.save(tmp_path / "work.json")
    again = mecviz.explore(tmp_path / "work.json", panels=[])
    again.draw(*part)
    assert places(again) == places(explorer) and places(again)["1"] == (311.5, 77)


def test_undo_moves_no_node_and_a_drag_is_no_new_value():
    explorer, seen = mecviz.explore(), []
    explorer.tap(1, 2)
    explorer.observe(seen.append, "mec")
    send(explorer, "drag", 0, 311.5, 77)
    assert not seen
    explorer.undo()
    assert places(explorer)["1"] == (311.5, 77) and len(seen) == 1


def test_what_is_still_undecided_follows_the_knowledge():
    explorer = mecviz.explore(mecviz.example("sachs"))
    explorer.draw("open")
    explorer.orient("Akt", "Erk")
    explorer.orient("Plcg", "PIP3")
    still = {edge for edge, share in explorer.mec.shares().items() if 0 < share < 1}
    assert set(places(explorer)) == {node for edge in still for node in edge}
    explorer.given(list(explorer.mec.sample(1, 0)[0].edges))
    for tab in TABS:
        explorer.show(tab)
        assert len(places(explorer)) == 2  # the last arrow, so that it can be taken back


def test_search_ignores_case_suggests_names_and_its_error_clears():
    explorer = mecviz.explore(mecviz.example("alarm"))
    send(explorer, "look_around", {"node": "ventlug"})
    assert explorer.status.startswith("No node is called “ventlug”. Did you mean VENTLUNG")
    send(explorer, "look_around", {"node": " hr "})
    assert explorer.status.startswith("HR is marked") and "Around {HR}" in text(explorer, "graphbar")
    assert '<option value="VENTLUNG"' in html(explorer, "graphbar")


def test_find_offers_the_matches_of_a_partial_name_and_marks_the_one_that_is_taken():
    explorer = mecviz.explore(mecviz.example("alarm"))
    send(explorer, "look_around", {"node": "vent"})
    assert "4 names have “vent”." in explorer.status and "Around" not in text(explorer, "graphbar")
    press(explorer, "VENTLUNG")
    marked = [
        key for key, change in explorer.children[0].marks["changes"].items() if change.get("add") == "found"
    ]
    assert marked == [f"n{explorer.mec.nodes.index('VENTLUNG')}"]


def test_the_hubs_of_a_large_graph_keep_their_names():
    elements = mecviz.explore(mecviz.example("pathfinder")).children[0].scene["elements"]
    assert {each["data"]["label"] for each in elements if "hub" in each["classes"]} == {"Fault", "F97"}


def test_a_long_list_shows_more_on_request():
    explorer = mecviz.explore(MEC(undirected=[(i, i + 1) for i in range(30)]), panels=["edges"])
    assert "Show more (6 edges not listed)" in text(explorer, "panel")
    send(explorer, "list_more")
    assert "Show more" not in text(explorer, "panel") and html(explorer, "panel").count("mv-split") == 30


@pytest.mark.slow
def test_a_graph_too_large_to_read_opens_on_its_undirected_part_unless_it_was_saved_whole(tmp_path):
    explorer = mecviz.explore(
        "a -- b; c -> e <- d; e -> " + " -> ".join(f"x{v}" for v in range(45)), panels=[]
    )
    assert set(places(explorer)) == {"a", "b"}
    assert "The undirected part. Not drawn, but counted: 48 nodes and 47 edges." in text(explorer, "legend")
    for part, nodes in (("undecided", 2), ("whole", 50)):
        explorer.draw(part)
        send(explorer, "drag", 0, 311.5, 77)
        explorer.save(tmp_path / "work.json")
        again = mecviz.explore(tmp_path / "work.json", panels=[])
        assert places(again) == places(explorer) and len(places(again)) == nodes


@pytest.mark.parametrize("card", ["graph", "tree", "panel", "plot"])
def test_an_enlarged_card_is_alone_beside_the_graph_until_a_tab_is_wanted(card):
    explorer, others = mecviz.explore(), ("tree", "panel", "plot")
    explorer.show("dags")
    send(explorer, "enlarge", card)
    assert {name for name in others if html(explorer, name)} == {card} - {"graph"}
    explorer.show("edges")
    assert 'data-tab="edges"' in html(explorer, "panel")


def test_an_enlarged_card_does_not_outlast_an_edit_that_takes_it_away():
    explorer = mecviz.explore("a -> b -> c", panels=["tree"])
    send(explorer, "enlarge", "tree")
    explorer.mend("c", "a", "->")
    assert 'data-tab="mend"' in html(explorer, "panel")
    send(explorer, "enlarge", "panel")
    explorer.mend("c", "a", "drop")
    assert html(explorer, "tree")
