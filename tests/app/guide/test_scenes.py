"""Every scene without a browser: its task is noticed, it stands alone, and its numbers are right."""

import json
import re
from html import unescape
from itertools import permutations

import oracle
import pytest
from app.guide.learner import MOVES
from effects import brute_force
from page import html, send, text

import mecviz
from mecviz.app.guide.contents import CHAPTERS, FIRST, SCENES
from mecviz.app.guide.pictures import SHAPES, ends_go_together

BUTTON = re.compile(r'<button([^>]*data-act="(\w+)" data-args="([^"]*)"[^>]*)>(.*?)</button>')


def buttons(explorer):
    """The label and the message of each one that can be pressed."""
    return [
        (unescape(re.sub("<[^>]*>", "", label) + attributes), [act, *json.loads(unescape(arguments))])
        for attributes, act, arguments, label in BUTTON.findall(html(explorer))
        if "disabled" not in attributes
    ]


def elements(explorer):
    return [element["data"] for element in explorer.children[0].scene["elements"]]


def make(explorer, move):
    if isinstance(move, str):
        return send(explorer, *next(message for label, message in buttons(explorer) if move in label))
    vertex = {data["label"]: data["vertex"] for data in elements(explorer) if "vertex" in data}
    ends = [vertex[node] for node in move]
    if len(ends) == 1:
        return send(explorer, "tap_node", *ends)
    return send(explorer, "tap_edge", *sorted(ends), ends[0] > ends[1])


def is_done(explorer):
    return "mv-lesson" in html(explorer, "header")


def words(explorer):
    return text(explorer, "header").replace("\N{NO-BREAK SPACE}", " ")


@pytest.fixture(scope="module")
def explorer():
    return mecviz.explore("x -- y", panels=[])


def played(explorer, name, guess=0):
    send(explorer, "open_scene", name)
    if SCENES[name].guess:
        assert not is_done(explorer)
        send(explorer, "make_guess", name, SCENES[name].guess.choices[guess])
    for move in MOVES[name]:
        assert not is_done(explorer)
        make(explorer, move)
    assert is_done(explorer) and "mv-error" not in html(explorer)
    return words(explorer)


def answer(explorer, name):
    return re.search("(?:right:|answer is) “(.*?)”", played(explorer, name))[1]


def dags_of(example):
    mec = mecviz.example(example)
    return oracle.extensions(mec.directed, mec.undirected)


def affecting(dags):
    return [dag for dag in dags if "focus" in brute_force.descendants(dag, "coffee")]


def test_there_are_four_chapters_and_each_scene_has_an_address_of_its_own():
    assert [len(chapter.scenes) for chapter in CHAPTERS] == [7, 5, 4, 6]
    assert list(SCENES) == list(MOVES)


@pytest.mark.parametrize("name", SCENES)
def test_a_task_is_noticed_and_just_one_guess_is_right(explorer, name):
    guess = SCENES[name].guess
    lessons = [played(explorer, name, i) for i in range(len(guess.choices) if guess else 1)]
    assert sum("You guessed right" in lesson for lesson in lessons) == bool(guess)
    assert not any("[" in lesson for lesson in lessons)


@pytest.mark.slow
@pytest.mark.parametrize("guessing", [False, True])
def test_no_tap_or_button_fails_in_any_scene(explorer, guessing):
    def start(name):
        send(explorer, "open_scene", name)
        if guessing and (guess := SCENES[name].guess):
            send(explorer, "make_guess", name, guess.choices[-1])

    for name in SCENES:
        start(name)
        taps = [
            ["tap_edge", *data["ends"], False] if "ends" in data else ["tap_node", data["vertex"]]
            for data in elements(explorer)
        ]
        one_of_each = {message[0]: message for _, message in buttons(explorer)}
        for message in [*taps, *taps]:
            send(explorer, *message)
            assert "mv-error" not in html(explorer), (name, message)
        assert {"open_scene", "leave_guide"} <= one_of_each.keys()
        for message in one_of_each.values():
            start(name)
            send(explorer, *message)
            assert "mv-error" not in html(explorer), (name, message)


@pytest.mark.parametrize(
    ("word", "explained_in"),
    [
        ("DAG", "stories"),
        ("adjust", "adjust"),
        ("collider", "shapes"),
        ("class", "alike"),
        ("clique", "orders"),
        ("prefix", "prefixes"),
        ("consistent", "consistent"),
    ],
)
def test_no_sentence_uses_a_word_before_its_scene(explorer, word, explained_in):
    def spoken():
        return re.sub("<[^>]*>", "", html(explorer, "header").partition("</h2>")[2]).lower()

    for name in SCENES:
        send(explorer, "open_scene", name)
        before = spoken()
        played(explorer, name)
        assert (word.lower() in before + spoken()) == (name == explained_in), name
        if name == explained_in:
            break


def test_the_first_scene_is_a_question_and_a_picture_of_rows_that_are_called_simulated(explorer):
    send(explorer, "open_scene", FIRST)
    assert "no-graph" in html(explorer, "header") and not html(explorer, "tree", "plot")
    assert "mv-scatter" in html(explorer, "panel") and "simulated" in text(explorer, "panel")


def test_the_numbers_of_the_coffee_chapter(explorer):
    dags = dags_of("coffee")
    left = oracle.agreeing(dags, [("sleep", "focus")])
    assert all(brute_force.separated(dag, "coffee", "focus", ["sleep"]) for dag in dags)
    assert answer(explorer, "lines") == "No"
    assert answer(explorer, "stories") == str(len(dags))
    assert f"in {len(affecting(dags))} of the {len(dags)} stories" in played(explorer, "disagree")
    assert answer(explorer, "assume") == str(len(left))
    assert f"{len(dags) - len(left)} stories are gone" in words(explorer)
    assert f"in {len(affecting(left))} of them" in words(explorer)

    settled = oracle.agreeing(left, [("coffee", "sleep")])
    assert len(affecting(settled)) == len(settled) and not affecting(left - settled)
    assert answer(explorer, "settle") == "Yes" and "coffee affects focus" in words(explorer)
    send(explorer, "open_scene", "settle")
    make(explorer, ("sleep", "coffee"))
    assert "coffee does not affect focus" in words(explorer)

    (story,) = oracle.agreeing(settled, [("stress", "coffee")])
    sets = {"Nothing": [], "Sleep": ["sleep"], "Stress": ["stress"]}
    valid = [label for label in sets if brute_force.valid_adjustment(story, "coffee", "focus", sets[label])]
    assert valid == [answer(explorer, "adjust")]


def test_the_plots_of_the_three_shapes_show_what_their_dags_claim(explorer):
    for shape in SHAPES:
        for given in ((), ("b",)):
            separated = brute_force.separated(frozenset(shape.arrows), "a", "c", given)
            assert ends_go_together(shape, given) != separated
    assert answer(explorer, "shapes") == answer(explorer, "middle") == "Collider"
    assert frozenset(SHAPES[1].arrows) in oracle.equivalent_dags(frozenset(SHAPES[0].arrows))
    assert answer(explorer, "alike") == "Chain and fork"
    assert oracle.agreeing(dags_of("chain"), [("a", "b")]) == {frozenset({("a", "b"), ("b", "c")})}
    assert answer(explorer, "implied") == "b → c"
    dags = dags_of("sprinkler")
    assert oracle.agreeing(dags, [("wet", "slippery")]) == dags
    assert answer(explorer, "fixed") == "No" and f"all {len(dags)} DAGs" in words(explorer)


def test_the_numbers_of_the_experiments(explorer):
    dags = dags_of("coffee")
    left = oracle.outcomes(dags, "coffee")[frozenset({"stress"})]
    lesson = played(explorer, "experiment")
    assert "sleep and focus moved, and stress stayed" in lesson and f"{left} of the {len(dags)}" in lesson
    assert "You accepted the true arrows" in played(explorer, "rows")

    sizes = {node: oracle.outcomes(dags, node).values() for node in ("coffee", "stress", "sleep", "focus")}
    expected = {node: sum(size**2 for size in sizes[node]) / len(dags) for node in sizes}
    best, second, *_ = sorted(expected, key=expected.get)
    assert answer(explorer, "best") == best.capitalize() and expected[best] < expected[second]
    assert f"leaves {expected[best]:.1f} DAGs on average" in words(explorer)
    assert f"{max(sizes[best])} at worst" in words(explorer)

    truth = frozenset(SCENES["challenge"].document().truth.arrows)
    par = oracle.fewest_verifying(dags_of("prefixes"), truth)
    assert f"With hindsight, {par} would" in played(explorer, "challenge")


def starts_with(dag, clique):
    return all(a in clique for a, b in dag if b in clique)


def terms(dags, cliques):
    """Each DAG goes to the first clique that it can start with."""
    first = [next(clique for clique in cliques if starts_with(dag, clique)) for dag in dags]
    return [first.count(clique) for clique in cliques]


def test_the_numbers_of_the_count(explorer):
    def as_a_sum(counts):
        return f"{' + '.join(map(str, counts))} = {sum(counts)}"

    assert answer(explorer, "orders") == str(len(dags_of("triangle"))) and "b, a, c" in words(explorer)
    dags, cliques = dags_of("paper-2"), [set("1234"), set("3456"), set("567")]
    assert answer(explorer, "cliques") == str(len(cliques))
    assert sum(starts_with(dag, clique) for dag in dags for clique in cliques) > len(dags)
    forbidden = sum(set(order[:2]) == set("34") for order in permutations("3456"))
    lesson = played(explorer, "prefixes")
    assert f"24 orders, {forbidden} start" in lesson and f"give {terms(dags, cliques)[1]} DAGs" in lesson
    send(explorer, "open_scene", "root")
    assert as_a_sum(terms(dags, cliques)) in words(explorer)
    assert as_a_sum(terms(dags, cliques[::-1])) in played(explorer, "root")
    left = oracle.agreeing(dags, [("3", "6")])
    assert not any(starts_with(dag, cliques[2]) for dag in left)
    assert answer(explorer, "consistent") == "{5, 6, 7}" and as_a_sum(terms(left, cliques)) in words(explorer)


def test_a_wrong_move_gets_a_way_on(explorer):
    send(explorer, "open_scene", "assume")
    make(explorer, ("focus", "sleep"))
    assert "close to focus" in words(explorer) and "turn it round" in text(explorer, "legend")
    make(explorer, ("focus", "sleep"))
    assert is_done(explorer)

    send(explorer, "open_scene", "best")
    make(explorer, ("focus",))
    assert not is_done(explorer) and "Start over" in text(explorer, "legend")

    send(explorer, "open_scene", "rows")
    send(explorer, "make_guess", "rows", "No")
    make(explorer, "Accept the likeliest")
    assert "was wrong" in words(explorer) and "Undo" not in text(explorer)
