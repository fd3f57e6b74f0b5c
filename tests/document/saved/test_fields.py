"""Every saved field goes through each kind of edit, and then through a file and a link."""

from dataclasses import fields, replace

import pytest

from mecviz.core.data.recipe import Recipe
from mecviz.core.repairs import Edit, edited
from mecviz.document import truths
from mecviz.document.document import (
    WHOLE,
    Asked,
    Challenge,
    DataSource,
    Document,
    Exercise,
    Learned,
    Part,
    PlanRequest,
    Simulation,
    Truth,
)
from mecviz.document.editing import as_drawn, redrawn, renamed
from mecviz.document.reading import read
from mecviz.document.saved import link, restoring, saving
from mecviz.document.saved.fields import FIELDS

PLAIN = read("old -- b -- c -- d; x -- y")
PLACES = {"old": (0.0, 1.0), "b": (2.0, 3.0)}
TRUTH = Truth((("old", "b"), ("b", "c"), ("c", "d"), ("x", "y")))
# A value for each field. One that can name a node names "old".
VALUES = {
    "title": "A title",
    "note": "A note.",
    "edited": True,
    "exercise": Exercise("How many?", "count"),
    "positions": PLACES,
    "layouts": {Part("around", ("old",)): PLACES, Part("undecided"): PLACES, WHOLE: PLACES},
    "chosen_truth": truths.uniform_draw(PLAIN.known, 1),
    "excluded": ("old", "c"),
    "challenge": Challenge(TRUTH, ("old",), over=True),
    "question": Asked("independence", ("b", "d"), ("old", "c")),
    "unmeasured": ("old", "d"),
    "learned": Learned(853, greedy=True, penalty=2.0, rival=True),
    "source": DataSource(
        "lab.xlsx", "Rows", 7, 0, True, Recipe(("arm", ""), logged=frozenset("b"), targets="set")
    ),
    "in_columns": True,
    "simulation": Simulation(40, seed=3),
    "costs": {"old": 2.5, "c": 4.0},
    "plan": PlanRequest(2.5, together=True, shown=True),
    "roots": (("old", "b"), ("x", "y")),
}
FULL = replace(PLAIN, **VALUES)
SAVED_WITH_THE_GRAPH = {"class_or_fault", "drawn"}
NEVER_SAVED = {"reading", "table", "data", "origin"}


def without_old(document):
    drawn = edited(as_drawn(document), [Edit("old", "b", "drop"), Edit("old", "d", "drop")])
    return redrawn(document, replace(drawn, nodes=drawn.nodes[1:])).document


def broken(document):
    return redrawn(document, edited(as_drawn(document), [Edit("old", "d", "--")]), [("old", "d")]).document


def reopened(document):
    text = saving.write(document)
    assert saving.write(link.read(link.write(document))[0]) == text
    return restoring.read(text)


def test_each_attribute_of_a_document_is_saved_or_known_not_to_be():
    saved = [field.name for field in FIELDS]
    assert sorted(field.name for field in fields(Document)) == sorted(
        [*saved, *SAVED_WITH_THE_GRAPH, *NEVER_SAVED]
    )
    assert set(VALUES) == set(saved)


@pytest.mark.parametrize("name", VALUES)
def test_a_field_is_saved_and_follows_a_rename(name):
    def comparable(value):
        return (
            value._replace(arrows=sorted(value.arrows, key=lambda pair: pair[::-1]))
            if isinstance(value, Truth)
            else value
        )

    assert getattr(PLAIN, name) != VALUES[name]
    assert comparable(getattr(reopened(FULL), name)) == comparable(VALUES[name])
    after = getattr(reopened(renamed(FULL, "old", "older")), name)
    expected = (
        repr(comparable(VALUES[name])).replace("'old'", "'older'").replace("A title", "A title (edited)")
    )
    expected = expected.replace("renamed=()", "renamed=(('old', 'older'),)")  # its column keeps its title
    assert repr(comparable(after)) == expected


@pytest.mark.parametrize(
    "edit",
    [
        without_old,
        lambda document: renamed(document, "old", "new"),
        lambda document: without_old(broken(document)),
        lambda document: renamed(broken(document), "old", "new"),
    ],
    ids=["deleted", "renamed", "deleted while broken", "renamed while broken"],
)
def test_no_field_keeps_a_node_that_is_gone(edit):
    after = replace(edit(FULL), source=None)  # which names the columns of a file, and no nodes
    assert '"old"' not in saving.write(after)
    assert saving.write(reopened(after)) == saving.write(after)
    assert "d" in after.unmeasured and after.question.pair == ("b", "d") and after.learned == FULL.learned
