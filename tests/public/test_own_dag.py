"""The row of the DAG that the user gave is marked, and no other DAG's is."""

from itertools import combinations

import pytest

from mecviz import example, explore, load

DAG = "stress -> coffee -> sleep -> focus; stress -> sleep"


def marked(mec, x="coffee", y="focus"):
    return [line.split("  ")[0] for line in str(mec.effect(x, y)).splitlines() if "(your DAG)" in line]


def test_a_loaded_dag_is_marked_and_told_how_to_keep_its_arrows():
    assert marked(load(DAG)) == ["stress → coffee and coffee → sleep (your DAG)"]
    assert "keep_arrows=True" in str(load(DAG).effect("coffee", "focus"))
    assert marked(load(load(DAG).given("coffee -> sleep").export("json"))) == ["stress → coffee (your DAG)"]


def test_nothing_is_marked_once_the_arrows_are_kept_or_contradicted():
    for mec in (load(DAG, keep_arrows=True), load(DAG).given("coffee -> stress")):
        assert "your" not in str(mec.effect("coffee", "focus")).removeprefix("Under your assumptions")


def test_a_hidden_truth_is_never_marked():
    assert not marked(explore(example("coffee"), seed=0).mec)
    for seed in range(3):
        assert marked(explore(DAG, seed=seed).mec) == marked(load(DAG))


def test_an_example_is_never_marked_but_a_file_of_its_name_is(tmp_path):
    explorer = explore(example("sprinkler"))
    explorer.rename_node("wet", "damp")
    for mec in (example("sprinkler"), load(example("sprinkler").export("json")), explorer.mec):
        assert not marked(mec, "season", "rain")
    (tmp_path / "Sprinkler.txt").write_text(DAG)
    assert marked(load(tmp_path / "Sprinkler.txt"))


@pytest.mark.parametrize("budget", [100_000, 10])
def test_a_dag_in_a_small_case_gets_a_row_of_its_own(budget):
    effect = (
        load(";".join(f"n{a} -> n{b}" for a, b in combinations(range(8), 2)))
        .with_budget(budget)
        .effect("n3", "n7")
    )
    rows = str(effect).split("\n\n")[1].splitlines()
    assert "(your DAG)" in rows[-1] and "n0, n1 and n2" in rows[-1]
    assert rows[-1].split()[-2] == str(6 * 24)
