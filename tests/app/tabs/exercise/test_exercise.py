"""An exercise gives nothing away, and its answers agree with brute force."""

import json
from collections import Counter
from fractions import Fraction

import networkx as nx
import oracle
import pytest
from page import html, send, text

from mecviz import MecvizError, example, explore, load
from mecviz.app.graph.taps import after_tap
from mecviz.document.saved import link
from mecviz.public.mec import document_of

PROMPT = "<b>Think</b> first & then answer."


def student(source, predict="count", ask=None, exclude=()):
    """An explorer that has opened a lecturer's link."""
    lecturer = explore(source, panels=[])
    if ask:
        lecturer.ask(*ask)
    lecturer.exclude(exclude)
    lecturer.exercise(PROMPT, predict)
    explorer = explore()
    send(explorer, "follow_link", link.write(document_of(lecturer.mec)), True)
    return explorer


def dags_of(mec):
    return oracle.agreeing(oracle.extensions(mec.directed, mec.undirected), mec.knowledge)


def test_nothing_on_the_page_gives_the_count_until_the_student_has_committed():
    explorer = student(example("sachs").given("PKC -> Raf; Erk -> Akt; PKA -> Mek"))
    count = str(explorer.mec.count())
    send(explorer, "tap_edge", *explorer._session.graph.arc("Plcg", "PIP2"), False)
    send(explorer, "show_tab", "why")
    page = explorer.children[0]
    assert not any(number in html(explorer) for number in (count, "336")) and page.tree == page.plot == ""
    assert "implied" not in json.dumps(page.marks) and after_tap(explorer._session, 0, 1, False) is None
    assert page.marks["hulls"] == []
    assert "image/png" not in explorer._repr_mimebundle_() and "Back to my work" not in text(explorer)
    assert PROMPT in text(explorer, "panel") and "<b>Think" not in html(explorer)
    send(explorer, "commit_guess", {"guess": "1,000"})
    assert f"You said 1000. The answer is {count}." in text(explorer, "panel")
    send(explorer, "commit_guess", {"guess": count})
    assert "You said 1000" in text(explorer, "panel")
    send(explorer, "leave_exercise")
    assert f'mecviz-count">{count}<' in html(explorer, "header") and page.tree


@pytest.mark.parametrize("source", ["a -- b -- c -- a; c -- d", "a -> b -- c -- a; x -- y", "a -> b <- c"])
def test_the_count_is_right(source):
    explorer = student(source)
    send(explorer, "commit_guess", {"guess": f" {len(dags_of(explorer.mec))} "})
    assert "✓ Right." in text(explorer, "panel")


@pytest.mark.parametrize("pair", [("coffee", "focus"), ("focus", "stress")])
def test_the_dags_with_an_effect_are_right(pair):
    explorer = student(example("coffee"), "causes", pair)
    causes = sum(nx.has_path(nx.DiGraph(list(dag)), *pair) for dag in dags_of(explorer.mec))
    assert str(causes) not in text(explorer)
    send(explorer, "commit_guess", {"guess": str(causes)})
    assert f"✓ Right. {pair[0]} affects {pair[1]} in {causes} of the 8" in text(explorer, "panel")


@pytest.mark.parametrize("excluded", [[], ["sleep"]])
def test_each_best_experiment_is_right_and_no_other(excluded):
    mec = example("coffee")
    dags, allowed = dags_of(mec), [node for node in mec.nodes if node not in excluded]

    def left_on_average(node):
        outcomes = Counter(frozenset(arrow for arrow in dag if node in arrow) for dag in dags)
        return Fraction(sum(size * size for size in outcomes.values()), len(dags))

    for node in allowed:
        explorer = student(mec, "experiment", exclude=excluded)
        send(explorer, "tap_node", mec.nodes.index(node))
        send(explorer, "commit_guess", {})
        is_best = left_on_average(node) == min(map(left_on_average, allowed))
        assert ("✓ Right." in text(explorer, "panel")) == is_best
        assert f"leaves {float(left_on_average(node)):.4g} of the 8" in text(explorer, "panel")


def test_it_travels_in_a_file_without_the_lecturers_own_try(tmp_path):
    lecturer = explore(example("coffee"))
    lecturer.exercise("How many?")
    send(lecturer, "commit_guess", {"guess": "8"})
    lecturer.save(tmp_path / "exercise.json")
    opened = text(explore(tmp_path / "exercise.json"))
    assert "How many?" in opened and "8" not in opened and load(tmp_path / "exercise.json").count() == 8
    lecturer.undo()
    assert "8of 8 DAGs" in text(lecturer, "header")


@pytest.mark.parametrize(
    ("source", "prompt", "predict", "cause"),
    [
        ("a -- b", " ", "count", "needs a prompt"),
        ("a -- b", "x" * 2001, "count", "2,000 characters"),
        ("a -- b", "?", "size", "Cannot predict 'size'"),
        ("a -- b", "?", "causes", "needs a question"),
        ("a -> b <- c", "?", "experiment", "no best one"),
        ("a -- b -- c -- d -- a", "?", "count", "Mend the graph"),
    ],
    ids=range(6),
)
def test_an_exercise_with_no_answer_is_refused(source, prompt, predict, cause):
    with pytest.raises(MecvizError, match=cause):
        explore(source, panels=[]).exercise(prompt, predict)


@pytest.mark.parametrize("guess", ["", "2.5", "many", "-1"])
def test_a_guess_that_is_no_count_is_not_taken(guess):
    explorer = student("a -- b")
    send(explorer, "commit_guess", {"guess": guess})
    assert "whole number" in explorer.status and "The answer is 2" not in text(explorer)


def test_a_shared_challenge_opens_with_its_own_instruction():
    lecturer, explorer = explore(example("coffee")), explore()
    lecturer.challenge(2)
    send(explorer, "follow_link", link.write(document_of(lecturer.mec)), True)
    assert explorer.status == lecturer.status and "Tap a node" in explorer.status


def test_the_guide_opens_from_an_exercise_and_brings_it_back_with_its_answer():
    explorer = student("a -- b -- c")
    send(explorer, "commit_guess", {"guess": "2"})
    before = html(explorer)
    assert 'data-act="open_guide"' in html(explorer, "header")
    send(explorer, "open_guide")
    assert "Back to my work" in text(explorer, "header") and PROMPT not in text(explorer)
    send(explorer, "leave_guide")
    assert html(explorer) == before
