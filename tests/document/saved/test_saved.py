"""The JSON format. The fixtures stand for the files that users have saved: never change them."""

import json
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mecviz import MEC, MecvizError, example, explore, load
from mecviz.core.steps import Origin, Statement, Step
from mecviz.document.document import Challenge, Part, Truth
from mecviz.document.saved import link, restoring, saving
from mecviz.public.mec import document_of

FIXTURES = Path(__file__).with_name("version1")
FIXTURE = FIXTURES / "every-field.json"
CONTENT = json.loads(FIXTURE.read_text(encoding="utf-8"))
SECOND_FIXTURES = FIXTURES.with_name("version2")
SECOND = json.loads((SECOND_FIXTURES / "every-field.json").read_text(encoding="utf-8"))
FACTS = json.loads((SECOND_FIXTURES / "facts.json").read_text(encoding="utf-8"))
X = ("x", 2)


def test_version_1_is_restored_whole():
    mec = load(FIXTURE)
    assert repr(mec.nodes) == repr((1, "1", "Größe", X, 2.5, False, "alone"))
    assert (mec.count(), mec.budget) == (2, 250_000)
    assert mec.steps[0] == Step(Origin.ASSUMED, ((1, "1"),))
    assert mec.steps[1].name == "notes.txt"
    assert mec.steps[1].statements[1] == Statement("not Größe → 1", "held", ((1, "Größe"),))
    assert mec.steps[2] == Step(Origin.SUPPOSED, ((False, X),), targets=(False,))
    document = document_of(mec)
    assert (document.title, document.note) == ("Every field", "Written once, and never to be changed.")
    assert (mec.positions, document.excluded) == ({1: (0, 0), "1": (10.5, -3), X: (4, 8)}, ("alone", 1))
    arrows = (1, "1"), (1, "Größe"), ("Größe", "1"), ("Größe", 2.5), (X, 2.5), (False, X)
    assert document.truth == Truth(arrows, seed=7, hidden=True)
    assert document.challenge == Challenge(document.truth, ("alone", 1), over=True)  # it has assumptions


def as_released(step):
    """A step as versions 1 and 2 wrote it."""
    return {
        "kind": step.kind,
        "arcs": step.arcs,
        "name": step.label if step.kind == "batch" else "",
        "statements": [statement._asdict() for statement in step.statements],
        "targets": step.targets,
        "supposed": step.supposed,
    }


def contents(mec):
    document = document_of(mec)
    return mec, mec.steps, mec.budget, mec.positions, document.truth, document.challenge, document.excluded


@pytest.mark.parametrize(
    ("name", "count", "target", "left"),
    [
        ("batch", 48, None, None),
        ("experiment", 12, "PIP3", 2),
        ("supposed", 88, "3", 4),
        ("challenge", 24, "PIP3", 8),
        ("positions", 3, None, None),
        ("tuples", 2, None, None),
    ],
)
def test_what_the_first_release_saved_opens_whole(name, count, target, left):
    """`left` is what that release's own next experiment left."""
    path = FIXTURES / f"{name}.json"
    old, mec = json.loads(path.read_bytes()), load(path)
    new, document = json.loads(mec.export("json")), document_of(mec)
    moved = {"version", "truth", "seed", "hidden", "challenge", "steps"}
    assert all(new[key] == old[key] for key in old.keys() - moved)
    assert json.loads(json.dumps(list(map(as_released, mec.steps)))) == old["steps"]
    arrows = json.loads(json.dumps(document.truth.arrows)) if document.truth else []
    assert sorted(arrows, key=repr) == sorted(old["directed"] + (old["truth"] or []), key=repr)
    assert (document.truth or Truth(()))[1:3] == (old["seed"], old["hidden"])
    assert (mec.count(), document.in_challenge) == (count, old["challenge"])
    assert contents(load(mec.export("json"))) == contents(mec)
    if target:
        explorer = explore(path, panels=[])
        explorer.intervene(target)
        assert explorer.mec.count() == left


def test_version_2_is_restored_whole():
    mec = load(json.dumps(SECOND))
    document = document_of(mec)
    written = json.loads(mec.export("json"))
    assert all(written[key] == SECOND[key] for key in SECOND.keys() - {"version", "steps"})
    assert mec.steps == (Step(Origin.SIMULATED, ((2, 1),), targets=(1,)),)
    assert set(document.truth.arrows) == {(2, 1), (2, X), (X, "d")}
    assert document.challenge == Challenge(Truth(((1, 2), (2, X), (X, "d")), 3), (X,), over=False)
    assert document.drawn.directed == [("d", X), (X, 2), (2, 1)]
    assert document.question == ("independence", (1, "d"), (2,))
    assert document.layouts == {Part("around", (X,)): {X: (1, 2), "d": (90, 2)}}


@pytest.mark.parametrize("name", FACTS["files"])
def test_what_the_second_release_saved_opens_whole_as_a_file_and_as_a_link(name):
    text, facts = (SECOND_FIXTURES / f"{name}.json").read_text(encoding="utf-8"), FACTS["files"][name]
    old, document = json.loads(text), restoring.read(text)
    steps, truth = document.class_or_fault.steps, document.truth
    assert (None if document.fault else document.known.count()) == facts["count"]
    assert [[step.kind, step.label] for step in steps] == facts["steps"]
    assert json.loads(json.dumps(list(map(as_released, steps)))) == old["steps"]
    assert (truth and sorted(map(list, truth.arrows))) == facts["truth"]
    assert bool(truth and truth.hidden) == facts["hidden"]
    written = saving.write(document)
    new = json.loads(written)
    assert all(new[key] == old[key] for key in old.keys() - {"version", "steps", "truth", "drawn"})
    assert saving.write(restoring.read(written)) == written == saving.write(link.read(facts["link"])[0])


def test_the_second_release_is_told_where_its_steps_came_from():
    def opened(name):
        return document_of(load(SECOND_FIXTURES / f"{name}.json"))

    origins = [step.origin for step in opened("every-step").steps]
    assert origins == [Origin.BATCH, Origin.ASSUMED, Origin.SIMULATED, Origin.SUPPOSED]
    assert [opened(name).steps[0].origin for name in ("extra-arrows", "kept-arrows")] == ["drawn", "batch"]
    assert opened("edited").edited and not opened("every-step").edited


def test_a_hidden_truth_is_not_spelled_out_while_the_graph_is_broken():
    explorer = explore("a -- b -- c -- d", seed=0, panels=[])
    truth = set(document_of(explorer.mec).truth.arrows)
    explorer.mend("a", "d", "--")
    text = saving.write(explorer._session.document)
    assert json.loads(text)["truth"].keys() == {"edges", "sealed", "seed"}
    assert json.loads(text)["truth"]["edges"] == [["a", "b"], ["b", "c"], ["c", "d"]]
    assert set(restoring.read(text).truth.arrows) == truth


def test_a_saved_challenge_does_not_spell_out_its_answer():
    explorer = explore(example("paper-2"), panels=["experiments"])
    explorer.challenge(1)
    assert json.loads(explorer.mec.export("json"))["truth"].keys() == {"sealed", "seed"}


@pytest.mark.parametrize("edges", [[[0, 1], [1, 2]], [[0.5, 1], [1, 2]], [["a", "b"], ["b", "c"]]])
def test_numpys_names_are_saved(edges):
    array = np.array(edges)
    for mec in (
        MEC(undirected=array),
        MEC(undirected=[((u, 0), (v, 0)) for u, v in array]),
        load(nx.DiGraph(list(array))),
    ):
        known = mec.given(mec.undirected[:1])
        assert load(known.export("json")) == known and "np." not in known.export("python")


def test_contradictory_knowledge_is_saved_too():
    mec = load("a -> b <- c").given("b -> a")
    assert load(mec.export("json")) == mec


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 5, "novelty": 1}, "version 5, from a newer mecviz"),
        ({"version": "1"}, '"version" must be'),
        ({"step": []}, "“step” is no key"),
        ({"nodes": [*CONTENT["nodes"], "1"]}, "twice"),
        ({"directed": [["Größe", 2.5]]}, "not compelled|CPDAG"),
        ({"excluded": ["2.5"]}, "not among"),
        ({"truth": CONTENT["truth"][1:]}, "no DAG of the class"),
        ({"truth": [[1, "1"], ["1", "Größe"], ["Größe", 1], [False, X]]}, "no DAG of the class"),
        ({"positions": [[1, float("nan"), 0]]}, "finite"),
        ({"positions": [[1, 10**400, 0]]}, "finite"),
        ({"seed": True}, '"seed" must be a whole number'),
        ({"steps": [{"kind": "assumption", "arcs": []}]}, "exactly one arc"),
        ({"steps": [{"kind": "batch", "arcs": [[1, "alone"]]}]}, "no edge"),
        ({"steps": [{"kind": "guess", "arcs": []}]}, '"kind" must be one of'),
    ],
)
def test_damage_is_named(change, cause):
    with pytest.raises(MecvizError, match=cause):
        load(json.dumps(CONTENT | change))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"question": {"kind": "effect", "pair": [1, 1]}}, "twice"),
        ({"question": {"kind": "effect", "pair": [1, 2], "given": [1]}}, "no node twice"),
        ({"unmeasured": []}, "“unmeasured” is no key of version 2"),
        ({"steps": [{"origin": "recorded", "arcs": [], "targets": [1]}]}, "“origin” is no key"),
        ({"directed": None}, "no graph of the class"),
        ({"seed": 1}, "“seed” is no key"),
        ({"truth": None}, "needs a .truth"),
        ({"truth": {"sealed": "fff"}}, "no DAG of the class"),
        ({"truth": {"sealed": "no"}}, "no DAG of the class"),
        ({"truth": {"sealed": "-1"}}, "no DAG of the class"),
        ({"drawn": {"directed": [[1, 2]], "undirected": []}}, "no graph of the class"),
        ({"parts": [{"kind": "half", "positions": []}]}, '"kind" must be one of'),
    ],
)
def test_damage_to_version_2_is_named(change, cause):
    with pytest.raises(MecvizError, match=cause):
        load(json.dumps(SECOND | change))


@pytest.mark.parametrize("format", ["json", "python"])
@pytest.mark.parametrize("node", [frozenset("a"), float("inf"), (1, b"x")])
def test_a_name_without_a_literal_is_refused(node, format):
    with pytest.raises(MecvizError, match="cannot hold the node"):
        MEC(nodes=[node]).export(format)


VALUES = st.recursive(
    st.sampled_from([None, True, 0, 1, 2.5, float("inf"), "1", "Größe", "batch"]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["kind", "arcs"]), inner),
    max_leaves=4,
)


@settings(max_examples=500, derandomize=True, deadline=None, database=None)
@given(
    st.data(), VALUES, st.sampled_from([CONTENT, SECOND, json.loads(load(json.dumps(SECOND)).export("json"))])
)
def test_any_value_anywhere_loads_or_is_refused(data, value, original):
    content = parent = json.loads(json.dumps(original))
    while True:
        key = data.draw(st.sampled_from(list(parent) if isinstance(parent, dict) else range(len(parent))))
        if not (parent[key] and isinstance(parent[key], list | dict) and data.draw(st.booleans())):
            break
        parent = parent[key]
    parent[key] = value
    try:
        mec = load(json.dumps(content))
    except MecvizError:
        return
    assert load(mec.export("json")) == mec
