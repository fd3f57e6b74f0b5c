"""Files and links that 50b81b5 wrote. They stand for what users have saved: never change them."""

import json
from pathlib import Path

import pytest

from mecviz import MecvizError, explore, load
from mecviz.document.saved import link, restoring, saving

FOLDER = Path(__file__).with_name("version3")
FACTS = json.loads((FOLDER / "facts.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", FACTS)
def test_it_opens_whole_as_a_file_and_as_a_link(name):
    text, facts = (FOLDER / f"{name}.json").read_text(encoding="utf-8"), FACTS[name]
    old, document = json.loads(text), restoring.read(text)
    steps, written = document.class_or_fault.steps, saving.write(document)
    new = json.loads(written)
    assert (None if document.fault else document.known.count()) == facts["count"]
    assert [[step.origin, step.label, list(map(list, step.arcs))] for step in steps] == facts["steps"]
    assert (document.truth and sorted(map(list, document.truth.arrows))) == facts["truth"]
    assert all(new[key] == old[key] for key in old.keys() - {"version", "steps", "learned"})
    assert (new["learned"] or {}).items() >= (old["learned"] or {}).items()
    assert all(now.items() >= then.items() for now, then in zip(new["steps"], old["steps"], strict=True))
    assert saving.write(restoring.read(written)) == written == saving.write(link.read(facts["link"])[0])


def test_its_batches_require_their_arrows_and_follow_a_new_name():
    explorer = explore(FOLDER / "tiers.json", panels=[])
    explorer.rename_node("a", "age")
    explorer.add_node("f")
    (step,) = explorer.mec.steps
    assert (step.label, step.arcs) == ("age < b c < d e", (("age", "b"), ("c", "d")))


def test_its_recorded_results_outlast_a_new_edge():
    explorer = explore(FOLDER / "broken.json", panels=[])
    explorer.mend("b", "d", "--")
    assert {("a", "b"), ("b", "c")} <= set(explorer.mec.knowledge)


def test_it_had_no_rules():
    content = json.loads((FOLDER / "tiers.json").read_text(encoding="utf-8"))
    content["steps"][0]["rules"] = []
    with pytest.raises(MecvizError, match="“rules” is no key of version 3"):
        load(json.dumps(content))
