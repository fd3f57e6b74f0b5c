"""Every scene without a browser: its task is noticed, it stands alone, and its numbers are right."""

import json
import re
from html import unescape
from itertools import permutations, product
from random import Random

import numpy as np
import oracle
import pytest
from app.guide.learner import MOVES, label_of
from effects import brute_force
from page import html, send, text

import mecviz
from mecviz.app.guide import survey
from mecviz.app.guide.chapters import experiments, limits, shapes
from mecviz.app.guide.contents import CHAPTERS, FIRST, SCENES

RELEASED = """coffee lines stories disagree assume settle adjust shapes middle alike implied fixed
experiment rows best challenge orders cliques prefixes root consistent explorer"""
LEAVING = ("open_scene", "leave_guide", "finish_guide", "start_over")
CONTROL = re.compile(r'<(?:button|g)( [^>]*data-act="(\w+)" data-args="([^"]*)"[^>]*)>([^<]*)')


def buttons(explorer):
    """The label and the message of each one that can be pressed."""
    found = []
    for attributes, act, arguments, face in CONTROL.findall(html(explorer)):
        label = re.search('aria-label="([^"]*)"', attributes)
        if "disabled" not in attributes:
            found.append((unescape(label[1] if label else face), [act, *json.loads(unescape(arguments))]))
    return found


def elements(explorer):
    return [element["data"] for element in explorer.children[0].scene["elements"]]


def make(explorer, move):
    if isinstance(move, str):
        fitting = [(label != move, message) for label, message in buttons(explorer) if move in label]
        return send(explorer, *min(fitting, key=lambda each: each[0])[1])
    vertex = {data["label"]: data["vertex"] for data in elements(explorer) if "vertex" in data}
    ends = [vertex[node] for node in move]
    return send(explorer, "tap_edge", *sorted(ends), ends[0] > ends[1])


def start(explorer, name):
    send(explorer, "open_scene", name)
    send(explorer, "start_over")


def picture(explorer):
    return text(explorer, "panel").replace("\N{NO-BREAK SPACE}", " ")


def shelves(explorer):
    """Each label, with the stories under it as sets of arrows."""
    found = {}
    for shelf in re.split('<div class="mv-shelf[ "]', html(explorer, "panel"))[1:]:
        label = re.sub("<[^>]*>", "", shelf.partition("<div")[0].partition(">")[2])
        names = re.findall(r'aria-label="((?:\w+ to \w+(?:, )?)+)"', shelf)
        stories = {frozenset(tuple(arrow.split(" to ")) for arrow in name.split(", ")) for name in names}
        found.setdefault(label, []).append(stories)
    return found


def is_done(explorer):
    return "mv-lesson" in html(explorer, "header")


def words(explorer):
    return text(explorer, "header").replace("\N{NO-BREAK SPACE}", " ")


@pytest.fixture(scope="module")
def explorer():
    return mecviz.explore("x -- y", panels=[])


def played(explorer, name, guess=0):
    start(explorer, name)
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
    assert [len(chapter.scenes) for chapter in CHAPTERS] == [7, 7, 4, 6]
    assert list(SCENES) == list(MOVES) and set(SCENES) >= set(RELEASED.split())


@pytest.mark.parametrize("name", SCENES)
def test_a_task_is_noticed_and_just_one_guess_is_right(explorer, name):
    guess = SCENES[name].guess
    lessons = [played(explorer, name, i) for i in range(len(guess.choices) if guess else 1)]
    assert sum("You guessed right" in lesson for lesson in lessons) == bool(guess)
    assert not any("[" in lesson for lesson in lessons)


@pytest.mark.slow
@pytest.mark.parametrize("name", SCENES)
def test_no_tap_or_button_fails_and_the_task_can_still_be_done(explorer, name):
    random, scene = Random(name), SCENES[name]
    start(explorer, name)
    for _ in range(25):
        messages = [message for _, message in buttons(explorer) if message[0] not in LEAVING]
        if not scene.picture:
            messages += [
                ["tap_edge", *data["ends"], False] if "ends" in data else ["tap_node", data["vertex"]]
                for data in elements(explorer)
            ]
        message = random.choice(messages or [["start_over"]])
        send(explorer, *message)
        assert "mv-error" not in html(explorer), message
    if scene.task and scene.task.arrow:
        make(explorer, scene.task.arrow)
        assert is_done(explorer)
    played(explorer, name)


@pytest.mark.parametrize(
    ("word", "explained_in"),
    [
        ("DAG", "stories"),
        ("adjust", "adjust"),
        ("collider", "stories"),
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
        start(explorer, name)
        before = spoken()
        played(explorer, name)
        assert (word.lower() in before + spoken()) == (name == explained_in), name
        if name == explained_in:
            break


def test_the_first_scene_is_a_question_and_a_picture_of_rows_that_are_called_simulated(explorer):
    start(explorer, FIRST)
    assert html(explorer, "panel").count("<circle") == 500 and "simulated" in picture(explorer)
    assert "mv-diagram" not in html(explorer, "panel") and not html(explorer, "tree", "plot")
    played(explorer, FIRST)
    assert html(explorer, "panel").count("mv-diagram") == 3


@pytest.mark.parametrize("name", ["stories", "eight"])
def test_the_sixteen_ways_are_sorted_as_the_definition_has_it(explorer, name):
    lines, dags = mecviz.example("coffee").undirected, dags_of("coffee")
    ways = {frozenset(way) for way in product(*((line, line[::-1]) for line in lines))}
    circles = {way for way in ways if not oracle.acyclic(way)}
    start(explorer, name)
    assert "mv-fits" not in html(explorer) and "mv-fails" not in html(explorer)
    played(explorer, name)
    due = {"8 fit the survey": [dags], "4 have a collider": [ways - circles - dags]}
    assert shelves(explorer) == due | ({"4 go in a circle": [circles]} if name == "stories" else {})


def test_what_is_said_of_each_collider_holds_in_that_story_and_not_in_the_survey(explorer):
    start(explorer, "eight")
    for name in sorted(shapes.COLLIDING):
        send(explorer, "make_move", name)
        a, b = re.search(r"Here (\w+) and (\w+) are separate causes", picture(explorer)).groups()
        assert brute_force.separated(survey.WAYS[name], a, b, [])
        assert abs(np.corrcoef(survey.rows().column(a), survey.rows().column(b))[0, 1]) > 0.5


def test_the_numbers_of_the_coffee_chapter(explorer):
    dags = dags_of("coffee")
    left = oracle.agreeing(dags, [("sleep", "focus")])
    assert all(brute_force.separated(dag, "coffee", "focus", ["sleep"]) for dag in dags)
    assert answer(explorer, "lines") == "No"
    assert answer(explorer, "stories") == str(len(dags))
    assert f"in {len(affecting(dags))} of the {len(dags)} stories" in played(explorer, "disagree")
    assert list(shelves(explorer).values()) == [[set(affecting(dags))], [dags - set(affecting(dags))]]
    assert answer(explorer, "assume") == str(len(left))
    assert shelves(explorer)[f"{len(dags) - len(left)} ruled out"] == [dags - left]
    assert f"in {len(affecting(left))} of them" in words(explorer)

    settled = oracle.agreeing(left, [("coffee", "sleep")])
    assert len(affecting(settled)) == len(settled) and not affecting(left - settled)
    assert answer(explorer, "settle") == "Yes" and "coffee affects focus" in words(explorer)
    start(explorer, "settle")
    make(explorer, "sleep → coffee")
    assert "coffee does not affect focus" in words(explorer)

    (story,) = oracle.agreeing(settled, [("stress", "coffee")])
    sets = {"Nothing": [], "Sleep": ["sleep"], "Stress": ["stress"]}
    valid = [label for label in sets if brute_force.valid_adjustment(story, "coffee", "focus", sets[label])]
    assert valid == [answer(explorer, "adjust")]
    column = survey.rows().column
    for given in ([], ["stress"]):
        terms = np.column_stack([*map(column, ["coffee", *given]), np.ones(500)])
        slope = f"{np.linalg.lstsq(terms, column('focus'))[0][0]:.2f}".replace("-", "−")
        assert slope in picture(explorer) and slope in words(explorer)


def test_the_plots_of_the_three_shapes_show_what_their_dags_claim(explorer):
    for shape, arrows in shapes.SHAPES.items():
        for given in ([], ["sleep"]):
            separated = brute_force.separated(frozenset(arrows), "coffee", "focus", given)
            assert shapes.are_linked(shape, *given or [None]) != separated
    assert answer(explorer, "shapes") == answer(explorer, "middle") == "Collider"
    assert frozenset(shapes.SHAPES["Fork"]) in oracle.equivalent_dags(frozenset(shapes.SHAPES["Chain"]))
    assert answer(explorer, "alike") == "Chain and fork"


def test_the_implied_and_the_fixed_arrow(explorer):
    left = oracle.agreeing(dags_of("coffee"), [("coffee", "sleep")])
    assert answer(explorer, "implied") == "sleep → focus" and shelves(explorer)[""] == [left]
    assert frozenset.intersection(*left) == {("coffee", "sleep"), ("sleep", "focus")}
    dags = oracle.equivalent_dags(survey.TRUTH | {limits.NOISE})
    assert answer(explorer, "fixed") == "No" and list(shelves(explorer).values()) == [[dags]]
    assert oracle.agreeing(dags, [("sleep", "focus")]) == dags == set(affecting(dags))


def test_more_rows_find_the_class_as_mecviz_doubt_says(explorer):
    coffee = mecviz.example("coffee")
    start(explorer, "rivals")
    assert picture(explorer).index("a rival") < picture(explorer).index("our class")
    chance = coffee.doubt(survey.world().sample(2000, 17)).probability
    assert chance > 0.9 and f"chance of {chance:.0%}" in played(explorer, "rivals")
    assert f"the same chance: {chance / 8:.0%}" in picture(explorer)


def test_the_numbers_of_the_experiments(explorer):
    dags = dags_of("coffee")
    left = oracle.outcomes(dags, "coffee")[frozenset({"stress"})]
    lesson = played(explorer, "experiment")
    assert "Sleep and focus moved, and stress stayed" in lesson and "coffee does affect focus" in lesson
    assert f"{left} of {len(dags)} stories" in picture(explorer) and affecting([survey.TRUTH])
    assert "You found the true arrows" in played(explorer, "rows")

    sizes = {node: sorted(oracle.outcomes(dags, node).values(), reverse=True) for node in survey.NODES}
    expected = {node: sum(size**2 for size in sizes[node]) / len(dags) for node in sizes}
    best, second, *_ = sorted(expected, key=expected.get)
    start(explorer, "best")
    assert " left" not in picture(explorer)
    for node in sizes:
        make(explorer, node)
        assert [len(pile) for piles in shelves(explorer).values() for pile in piles] == sizes[node]
        assert f"in a pile of {expected[node]:g}." in picture(explorer)
    assert answer(explorer, "best") == best.capitalize() and expected[best] < expected[second]
    assert f"leaves {expected[best]:g} stories on average" in words(explorer)
    assert f"{max(sizes[best])} at worst" in words(explorer)

    _, truth = experiments.town()
    par = oracle.fewest_verifying(oracle.equivalent_dags(truth), truth)
    assert f"With hindsight, {par} would" in played(explorer, "challenge")
    assert f"in {len(set(MOVES['challenge']))} simulated experiments" in words(explorer)
    assert list(shelves(explorer).values()) == [[{truth}], [oracle.equivalent_dags(truth) - {truth}]]


def starts_with(dag, clique):
    return all(a in clique for a, b in dag if b in clique)


def terms(dags, cliques):
    """Each DAG goes to the first clique that it can start with."""
    first = [next(clique for clique in cliques if starts_with(dag, clique)) for dag in dags]
    return [first.count(clique) for clique in cliques]


def test_the_numbers_of_the_count(explorer):
    def as_a_sum(counts):
        return f"{' + '.join(map(str, counts))} = {sum(counts)}"

    triangle, pair = (
        {dag for dag in dags_of("coffee") if starts_with(dag, clique)}
        for clique in ({"stress", "coffee", "sleep"}, {"sleep", "focus"})
    )
    assert answer(explorer, "orders") == str(len(triangle))
    assert set.union(*(story for (story,) in shelves(explorer).values())) == triangle
    assert answer(explorer, "prefixes") == str(len(triangle & pair)) and "6 + (4 − 2) = 8" in picture(
        explorer
    )
    assert shelves(explorer)[""] == [triangle - pair, triangle & pair, pair - triangle]

    dags, cliques = dags_of("paper-2"), [set("1234"), set("3456"), set("567")]
    assert answer(explorer, "cliques") == str(len(cliques))
    assert sum(starts_with(dag, clique) for dag in dags for clique in cliques) > len(dags)
    forbidden = sum(set(order[:2]) == set("34") for order in permutations("3456"))
    lesson = played(explorer, "cliques")
    assert f"24 orders. {forbidden} start" in lesson and f"gives {terms(dags, cliques)[1]}." in lesson
    assert as_a_sum(terms(dags, cliques[::-1])) in played(explorer, "root")
    left = oracle.agreeing(dags, [("3", "6")])
    assert not any(starts_with(dag, cliques[2]) for dag in left)
    assert answer(explorer, "consistent") == "{5, 6, 7}" and as_a_sum(terms(left, cliques)) in words(explorer)


@pytest.mark.parametrize(
    ("name", "moves", "remark"),
    [
        (
            "assume",
            ["stress → coffee"],
            "That line joins stress and coffee. Tap the one between sleep and focus.",
        ),
        ("assume", ["focus → sleep"], "That end would give focus → sleep. Tap closer to focus."),
        ("settle", ["focus → sleep"], "We keep sleep → focus"),
        ("settle", ["stress → sleep", "stress → sleep"], "You took that arrow back."),
        ("lines", ["coffee"], "We are asking about coffee itself."),
        ("disagree", [label_of("stress>coffee stress>sleep sleep>coffee sleep>focus")], "Not in this one."),
        ("challenge", ["sleep", "sleep"], "that tap costs no experiment"),
        ("consistent", [("1", "2")], "That line joins 1 and 2. Tap the one between 3 and 6."),
        ("consistent", [("6", "3")], "Tap closer to 6."),
    ],
)
def test_a_stray_tap_is_named_and_the_task_can_still_be_done(explorer, name, moves, remark):
    start(explorer, name)
    for move in moves:
        make(explorer, move)
    assert remark in picture(explorer) + text(explorer, "legend") and not is_done(explorer)
    for move in MOVES[name]:
        make(explorer, move)
    assert is_done(explorer)


def test_a_wrong_call_is_answered_with_the_true_arrows(explorer):
    start(explorer, "rows")
    assert "may be luck" in picture(explorer)
    make(explorer, "It stayed")
    make(explorer, "It stayed")
    assert "the truth is coffee → sleep" in words(explorer) and "You said sleep → coffee" in picture(explorer)


def test_the_guide_ends_on_the_learners_own_graph_and_undo_brings_the_work_back():
    explorer = mecviz.explore("x -- y")
    start(explorer, "settle")
    make(explorer, "sleep → coffee")
    start(explorer, "explorer")
    make(explorer, "Explore")
    assert set(explorer.mec.knowledge) == {("sleep", "focus"), ("sleep", "coffee")}
    assert "mv-guide" not in html(explorer) and 'data-tab="dags"' in html(explorer)
    explorer.undo()
    assert explorer.mec.nodes == ("x", "y")
