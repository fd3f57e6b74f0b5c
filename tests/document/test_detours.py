"""An edit that passes through a broken graph ends as the direct edit would, and what it costs is named."""

from itertools import combinations
from random import Random

import networkx as nx
import pytest
from page import text

from mecviz import MecvizError, explore
from mecviz.public.mec import document_of


def test_a_revealed_truth_outlasts_a_detour():
    explorer = explore("a -- b -- c -- d", seed=0)
    explorer.intervene("a")
    explorer.reveal()
    before = document_of(explorer.mec)
    explorer.mend("a", "d", "--")
    explorer.mend("a", "d", "drop")
    after = document_of(explorer.mec)
    assert set(after.truth.arrows) == set(before.truth.arrows) and not after.truth.hidden
    assert after.steps == before.steps and "Truth: a uniform draw" in text(explorer, "panel")


def test_arrows_that_were_taken_back_stay_so_through_a_detour_and_a_file(tmp_path):
    explorer = explore("a -- b; b -> c; b -- d; x -- y -- z -- w", panels=[])
    explorer.reset()
    explorer.mend("x", "w", "--")
    explorer.rename_node("c", "e")
    explorer.save(tmp_path / "work.json")
    for broken in (explorer, explore(tmp_path / "work.json", panels=[])):
        broken.mend("x", "w", "drop")
        assert broken.mec.count() == 16


@pytest.mark.parametrize(
    ("source", "options", "calls", "words"),
    [
        (
            "a -- b -- c -- d -- a; a -- c",
            {},
            [("orient", "a", "c"), ("mend", "a", "c", "drop")],
            "a → c no longer applies",
        ),
        (
            "a -- b -- c -- d; e -- a",
            {},
            [("intervene", "e"), ("mend", "a", "d", "--"), ("remove_node", "e")],
            "do(e) no longer",
        ),
        (
            "a -- b -- c -- d; e",
            {},
            [("ask", "a", "e"), ("mend", "a", "d", "--"), ("remove_node", "e")],
            "question about a and e",
        ),
        (
            "a -- b -- c -- d; e -- a",
            {"seed": 1},
            [("mend", "a", "d", "--"), ("remove_node", "e")],
            "its seed draws another",
        ),
        ("a -- b -- c", {"seed": 1}, [("mend", "a", "c", "--")], "its seed draws another"),
        (
            "a -> b -> c -> d",
            {},
            [("mend", "d", "a", "->"), ("mend", "d", "a", "drop"), ("mend", "b", "d", "--")],
            "hidden draw will answer",
        ),
        (
            "a -- b -- c",
            {"truth": nx.DiGraph(["ab", "bc"])},
            [("mend", "a", "c", "--")],
            "truth that you gave",
        ),
        ("a -- b -- c", {}, [("challenge", 1), ("reveal",), ("add_node", "d")], "challenge's DAG no longer"),
    ],
    ids=range(8),
)
def test_a_loss_is_named_when_it_happens(source, options, calls, words):
    explorer = explore(source, panels=["experiments"], **options)
    for name, *arguments in calls:
        getattr(explorer, name)(*arguments)
    assert words in explorer.status


def test_the_truth_is_called_what_it_is():
    def truth(explorer):
        explorer.show("experiments")
        return text(explorer, "panel")

    drawn = explore("a -- b")
    drawn.mend("a", "b", "<-")
    assert "Truth: the DAG as drawn" in truth(drawn)
    assert "Truth: the DAG that was loaded" in truth(explore("a -> b"))
    assert "Truth: the DAG that was given" in truth(explore("a -- b", truth=nx.DiGraph(["ab"])))


def outcome(explorer):
    document = document_of(explorer.mec)
    truth = document.truth and document.truth._replace(arrows=set(document.truth.arrows))
    return explorer.mec, document.steps, truth, document.question, document.excluded


@pytest.mark.slow
def test_any_detour_ends_as_the_direct_edit():
    random, compared = Random(0), 0
    sources = [
        "a -- b -- c -- d",
        "a -> b -> c -> d; a -> c",
        "a -- b; b -> c; b -- d",
        "a -> b <- c; c -- d",
    ]
    for _ in range(60):
        source = random.choice(sources)
        link = "--" if "--" in source else "->"
        source, seed = f"{source}; w {link} x {link} y {link} z", random.choice([None, 0, 1])
        calls = [
            ("orient", *random.choice(["ab", "ba"])),
            ("intervene", "c"),
            ("reveal",),
            ("reset",),
            ("ask", "a", "d"),
        ]
        calls = random.sample(calls, 2)
        edit = *random.choice(list(combinations("abcd", 2))), random.choice(["->", "<-", "--", "drop"])
        direct, detour = (explore(source, seed=seed, panels=["experiments"]) for _ in range(2))
        try:
            for explorer in (direct, detour):
                for name, *arguments in calls:
                    getattr(explorer, name)(*arguments)
            direct.mend(*edit)
        except MecvizError:  # the knowledge rules out the truth, or there is no such edge to drop
            continue
        detour.mend("z", "w", link)  # a cycle, away from the edit
        detour.mend(*edit)
        assert detour.mec is None
        detour.mend("w", "z", "drop")
        assert (detour.mec is None) == (direct.mec is None)
        if direct.mec:
            assert outcome(detour) == outcome(direct)
            compared += 1
    assert compared > 20
