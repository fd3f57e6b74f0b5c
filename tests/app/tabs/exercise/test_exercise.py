"""An exercise gives nothing away, and its answers agree with brute force."""

import json
import re
from collections import Counter
from fractions import Fraction
from random import Random

import networkx as nx
import oracle
import pytest
from page import html, press, send, text

from mecviz import MecvizError, example, explore, load
from mecviz.app.graph.taps import after_tap
from mecviz.document.saved import link
from mecviz.public.mec import document_of

SITE = "https://example.org/"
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
    assert "You said 1000. That is too many." in text(explorer, "panel") and count not in text(explorer)
    send(explorer, "tell_answer")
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
        send(explorer, "tell_answer")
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
        ("a -- b", "?", "implied", "needs some knowledge"),
        ("a -- b", "?", "consistent", "needs some knowledge"),
        ("a -> b <- c", "?", "experiment", "no best one"),
        ("a -- b -- c -- d -- a", "?", "count", "Mend the graph"),
    ],
    ids=range(8),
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


def random_work(seed):
    """A class with a few true arrows, and its DAGs without them."""
    random = Random(seed)
    truth = oracle.random_dag(random, 6)
    mec = load(nx.DiGraph(sorted(truth)))
    free = [arrow for arrow in sorted(truth) if arrow not in mec.directed]
    return mec.given(random.sample(free, min(2, len(free)))), oracle.equivalent_dags(truth)


def opened(address):
    explorer = explore()
    send(explorer, "follow_link", address.partition("#")[2], True)
    return explorer


@pytest.mark.slow
def test_the_implied_arrows_and_the_consistent_cliques_are_those_of_the_definitions():
    tried = Counter()
    for seed in range(25):
        mec, dags = random_work(seed)
        implied = frozenset.intersection(*dags_of(mec)) - {*mec.directed, *mec.knowledge}
        if implied:
            explorer = opened(mec.exercise_link(SITE, PROMPT, "implied"))
            assert "implied" not in json.dumps(explorer.children[0].marks)
            for a, b in implied:
                send(explorer, "tap_edge", mec.nodes.index(b), mec.nodes.index(a), True)
            send(explorer, "commit_guess", {})
            assert "✓ Right." in text(explorer, "panel") and "mv-as-fault" in html(explorer, "panel")
            tried["implied"] += 1
        if mec.knowledge:
            explorer = opened(mec.exercise_link(SITE, PROMPT, "consistent"))
            for clique in nx.find_cliques(nx.Graph(mec.undirected)):
                is_consistent = oracle.is_consistent(dags, clique, mec.knowledge)
                tried[is_consistent] += 1
                if is_consistent:
                    press_clique(explorer, clique)
            send(explorer, "commit_guess", {})
            assert "✓ Right." in text(explorer, "panel")
    assert min(tried["implied"], tried[True], tried[False]) >= 5


def press_clique(explorer, clique):
    names = re.findall(r"<span>\{([^}]*)\}</span></button>", html(explorer, "panel"))
    send(explorer, "choose_clique", [set(name.split(", ")) for name in names].index(set(map(str, clique))))


def test_a_near_miss_can_be_mended_and_nothing_tells_the_answer_meanwhile():
    mec = example("paper-2").given("3 -> 6")
    explorer = opened(mec.exercise_link(SITE, PROMPT, "implied"))

    def tap(a, b):
        send(explorer, "tap_edge", mec.nodes.index(a), mec.nodes.index(b), False)

    tap("6", "3")
    assert "3 → 6 is given" in explorer.status
    tap("6", "7")
    tap("2", "1")
    tap("1", "2")
    send(explorer, "commit_guess", {})
    assert "You said 1 → 2 and 6 → 7. You have 1 right, 1 wrong and 1 missing." in text(explorer, "panel")
    assert "5 → 7" not in text(explorer) and "implied" not in json.dumps(explorer.children[0].marks)
    press(explorer, "Try again")
    tap("1", "2")
    tap("5", "7")
    send(explorer, "commit_guess", {})
    assert "✓ Right." in text(explorer, "panel") and "new collider" in text(explorer, "panel")


def test_undo_comes_back_to_the_question_and_not_to_its_answer():
    explorer = opened(example("paper-2").exercise_link(SITE, PROMPT))
    before = html(explorer)
    send(explorer, "commit_guess", {"guess": "104"})
    press(explorer, "Explore this graph")
    explorer.undo()
    assert html(explorer) == before and "104" not in text(explorer)


def test_the_answer_to_a_small_count_shows_every_way_to_point_the_lines():
    explorer = opened(example("coffee").exercise_link(SITE, PROMPT))
    send(explorer, "commit_guess", {"guess": "8"})
    for label in ("8 in the class", "4 with a circle", "4 with a new collider"):
        assert label in text(explorer, "panel")


@pytest.mark.slow
@pytest.mark.parametrize("name", ["paper-1", "paper-2", "sprinkler", "sachs", "alarm"])
@pytest.mark.parametrize("predict", ["count", "causes", "experiment"])
def test_a_wrong_answer_gets_its_reasons_and_on_a_small_graph_a_picture(name, predict):
    mec = example(name)
    explorer = opened(mec.exercise_link(SITE, PROMPT, predict, ask=mec.undirected[0]))
    send(explorer, "tap_node", len(mec.nodes) - 1)
    send(explorer, "commit_guess", {"guess": "9999"})
    send(explorer, "tell_answer")
    assert "mv-reasons" in html(explorer, "panel") and "mv-error" not in html(explorer)
    assert ("mv-shelf" in html(explorer, "panel")) == (len(mec.nodes) <= 12)


def test_a_link_takes_only_the_sites_own_address():
    coffee = example("coffee")
    address = coffee.exercise_link("https://me:secret@example.org/a b/?token=1#x", PROMPT)
    assert address.startswith("https://example.org/a%20b/#v=")
    for site in ("example.org", "javascript:alert(1)", None):
        with pytest.raises(MecvizError, match="whole address"):
            coffee.exercise_link(site, PROMPT)
    for ask, cause in (("coffee", "a cause and an effect"), (("coffee", "tea"), "tea")):
        with pytest.raises(MecvizError, match=cause):
            coffee.exercise_link(SITE, PROMPT, "causes", ask=ask)
