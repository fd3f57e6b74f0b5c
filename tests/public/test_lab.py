"""`world`, `weigh`, `record` and `plan` on a value."""

import warnings

import networkx as nx
import oracle
import pytest

import mecviz
from mecviz import MecvizError
from mecviz.public.mec import document_of

COFFEE = "stress -> coffee -> sleep -> focus; stress -> sleep"


def test_a_world_is_built_on_the_given_or_the_loaded_dag():
    mec = mecviz.load(COFFEE)
    dag = mec.world().dag
    assert set(dag.edges) == {
        ("stress", "coffee"),
        ("coffee", "sleep"),
        ("sleep", "focus"),
        ("stress", "sleep"),
    }
    along_the_path = dag["coffee"]["sleep"]["weight"] * dag["sleep"]["focus"]["weight"]
    assert mec.world().effect("coffee", "focus") == pytest.approx(along_the_path)
    for truth in mec.dags():
        assert set(mec.world(truth=truth).dag.edges) == set(truth.edges)
        assert mec.world(truth=truth).sample(3, seed=1) == mec.world().sample(3, seed=1)
    with pytest.raises(MecvizError, match="The truth lacks"):
        mec.world(truth=nx.DiGraph([("stress", "coffee")]))
    with pytest.warns(UserWarning, match="focus → sleep does not hold in this world"):
        mec.given("focus -> sleep").world()


def test_a_world_prints_no_hidden_truth():
    loaded = mecviz.load(COFFEE).world()
    assert "made up" in str(loaded) and "stress → coffee" in str(loaded)
    for mec in (mecviz.load("a -- b -- c"), mecviz.explore("a -> b -> c", seed=1).mec):
        world = mec.world()
        for shown in (str(world), repr(world), world._repr_html_()):
            assert "made up" in shown and "→" not in shown


def test_weighing_gives_each_outcome_a_probability_and_warns_of_a_dirty_experiment():
    mec = mecviz.load(COFFEE)
    world = mec.world()
    before = world.sample(500, seed=0)
    with warnings.catch_warnings(action="error"):
        chances = mec.weigh("coffee", before, world.sample(60, do={"coffee": 2}, seed=1))
    assert chances.keys() == mec.outcomes("coffee").keys() and sum(chances.values()) == pytest.approx(1)
    assert chances[frozenset({"stress"})] > 0.99
    with pytest.warns(UserWarning, match="cannot explain the change in focus"):
        mec.weigh("coffee", before, world.sample(60, do={"coffee": 2, "focus": 3}, seed=1))


def test_a_record_leaves_the_dags_with_those_children_and_a_truth_among_them():
    mec = mecviz.load(COFFEE)
    dags = oracle.extensions(mec.directed, mec.undirected)
    for node in mec.nodes:
        children = [{b for a, b in dag if a == node} for dag in dags]
        for changed in children:
            after = mec.record(node, changed)
            assert after.count() == children.count(changed)
            assert (
                set(after.world().dag.edges) == set(document_of(after).truth.arrows) >= set(after.knowledge)
            )


def test_a_record_is_checked():
    mec = mecviz.load(COFFEE)
    with pytest.raises(MecvizError, match="new v-structure"):
        mec.record("sleep", [])
    with pytest.raises(MecvizError, match=r"sleep → coffee \(assumed\)"):
        mec.given("sleep -> coffee").record("coffee", ["sleep"])
    with pytest.warns(UserWarning, match="focus should not have changed"):
        mec.record("coffee", ["focus"])


def test_exports_tell_the_kinds_of_step_apart():
    explorer = mecviz.explore("a -> b; c -> d; e -> f; g -> h")
    explorer.orient("a", "b")
    explorer.intervene("c")
    explorer.suppose("e", [])
    explorer.record("g", ["h"])
    mec, names = explorer.mec, {}
    snippet = mec.export("python")
    exec(snippet, names)
    assert names["mec"] == mec and names["mec"].steps[-1] == mec.steps[-1]
    assert "do(c) simulated" in snippet and "do(e)? supposed" in snippet
    styles = [line for line in mec.export("tikz").splitlines() if "{mv-revealed," in line]
    assert len({line.partition("=")[2].partition("%")[0].strip() for line in styles}) == 3
    for kind in ("graph", "reduction"):
        figure = mec.figure(kind)
        words = " ".join(text.get_text() for text in figure.findobj(lambda part: hasattr(part, "get_text")))
        assert all(word in words for word in ("simulated", "supposed", "recorded"))


def test_data_beside_a_simulated_step_gets_a_warning():
    mec = mecviz.load(COFFEE)
    world = mec.world()
    with pytest.warns(UserWarning, match=r"do\(coffee\) was simulated"):
        effect = mec.intervene("coffee", world.dag).effect("coffee", "focus", data=world.sample(200, seed=0))
    assert "did not come from your data" in str(effect)


def test_a_plan_prints_what_it_does_and_what_it_cannot():
    sachs = mecviz.example("sachs")
    sure, cheap = sachs.plan(), sachs.plan(2)
    assert (sure.cost, sure.sure, cheap.sure, round(cheap.bits, 4)) == (6, True, False, 5.5683)
    assert str(sure).startswith("6 experiments are sure to find the DAG.") and "fixed in advance" in str(sure)
    assert "5.57 of 8.39 bits" in cheap._repr_html_()
    assert sachs.plan(exclude="PKA").cost == 9
    with pytest.raises(MecvizError, match=r"PK. — PK. are excluded"):
        sachs.plan(exclude=["PKA", "PKC"])
    assert str(mecviz.load("a -> b <- c").plan()).startswith("No experiment is needed.")
    assert str(sachs.plan(0.5)).startswith("No experiment that tells anything can be had for 0.5.")
    assert "&lt;b&gt;" in mecviz.MEC(undirected=[("a", "<b>"), ("<b>", "c")]).plan()._repr_html_()
