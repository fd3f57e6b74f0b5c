"""The JSON format. version1.json stands for every file that users have saved: never change it."""

import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mecviz import MEC, MecvizError
from mecviz.core.steps import Setting, Statement, Step
from mecviz.formats import export, load, save

FIXTURE = Path(__file__).with_name("version1.json")
CONTENT = json.loads(FIXTURE.read_text(encoding="utf-8"))
X = ("x", 2)


def test_version_1_is_restored_whole():
    mec = load(FIXTURE)
    assert repr(mec.nodes) == repr((1, "1", "Größe", X, 2.5, False, "alone"))
    assert (mec.count(), mec.budget) == (2, 250_000)
    assert mec.steps[0] == Step("assumption", ((1, "1"),))
    assert mec.steps[1].name == "notes.txt"
    assert mec.steps[1].statements[1] == Statement("not Größe → 1", "held", ((1, "Größe"),))
    assert mec.steps[2] == Step("experiment", ((False, X),), targets=(False,), supposed=True)
    assert mec._setting == Setting(
        title="Every field",
        note="Written once, and never to be changed.",
        positions={1: (0, 0), "1": (10.5, -3), X: (4, 8)},
        truth=((1, "1"), (1, "Größe"), ("Größe", "1"), (False, X)),
        seed=7,
        hidden=True,
        challenge=True,
        excluded=("alone", 1),
    )


def test_it_is_written_as_it_was_read(tmp_path):
    save(load(FIXTURE), tmp_path / "again.json")
    assert json.loads((tmp_path / "again.json").read_bytes()) == CONTENT


def test_the_format_holds_every_field():
    assert set(vars(Setting())) <= set(CONTENT)
    assert set(Step._fields) == set(CONTENT["steps"][1])
    assert set(Statement._fields) == set(CONTENT["steps"][1]["statements"][0])


def test_contradictory_knowledge_is_saved_too():
    mec = load("a -> b <- c").given("b -> a")
    assert load(export(mec, "json")) == mec


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 2, "novelty": 1}, "version 2, from a newer mecviz"),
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


@pytest.mark.parametrize("format", ["json", "python"])
@pytest.mark.parametrize("node", [frozenset("a"), float("inf"), (1, b"x")])
def test_a_name_without_a_literal_is_refused(node, format):
    with pytest.raises(MecvizError, match="cannot hold the node"):
        export(MEC(nodes=[node]), format)


VALUES = st.recursive(
    st.sampled_from([None, True, 0, 1, 2.5, float("inf"), "1", "Größe", "batch"]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(["kind", "arcs"]), inner),
    max_leaves=4,
)


@settings(max_examples=300, derandomize=True, deadline=None, database=None)
@given(st.data(), VALUES)
def test_any_value_anywhere_loads_or_is_refused(data, value):
    content = parent = json.loads(json.dumps(CONTENT))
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
    assert load(export(mec, "json")) == mec
