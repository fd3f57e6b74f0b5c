"""Effects, cases and the ranking about a question: worked values, the corpus, and brute force."""

import json
import subprocess
import sys
from functools import cache
from itertools import combinations, pairwise, permutations
from math import factorial, log2
from random import Random

import pytest
from cases import CORPUS, chordal_dag, needs_corpus, with_knowledge
from effects import brute_force

from mecviz import MEC, MecvizError, TooHard, example, load, pausing
from mecviz.core.questions import answers
from mecviz.core.questions.question import Question
from mecviz.public.mec import document_of


def asked(mec, x, y):
    return Question(document_of(mec).known, x, y)


def clique(n):
    return MEC(undirected=list(combinations(range(n), 2)))


@cache
def questions():
    """(value, x, y, the DAGs left in groups of one effect, the linear model's effects in each DAG)."""
    random, found = Random(3), []
    for mec, left, _ in with_knowledge():
        n = len(mec.nodes)
        if left and n > 1:
            sigma = brute_force.covariance(random, min(left, key=sorted), n)
            effects = {dag: brute_force.total_effects(dag, sigma) for dag in left}
            pairs = list(permutations(range(n), 2))
            for x, y in random.sample(pairs, 4) if n > 4 or (mec.knowledge and n > 3) else pairs:
                found.append((mec, x, y, brute_force.by_effect(effects, x, y), effects))
    return found


@pytest.mark.parametrize(
    ("name", "knowledge", "pair", "causes", "cases", "best", "bits"),
    [
        ("coffee", [], ("coffee", "focus"), 3, {(5, None), (2, ()), (1, ("stress",))}, "sleep", None),
        ("paper-2", [(1, 2), (3, 6)], (1, 7), 20, {(12, ()), (12, None), (4, "3"), (4, "4")}, "4", 1.299),
        (
            "sachs",
            [],
            ("Erk", "Akt"),
            300,
            {(252, ("PKA",)), (36, ()), (36, None), (12, ("Mek",))},
            "PKA",
            0.883,
        ),
    ],
)
def test_worked_values(name, knowledge, pair, causes, cases, best, bits):
    mec = example(name).given(knowledge)
    effect = mec.effect(*pair)
    assert (effect.causes, effect.identified) == (causes, False)
    assert {(case.count, case.adjust) for case in effect.cases} == {
        (count, None if adjust is None else frozenset(adjust)) for count, adjust in cases
    }
    assert all(case.mec.count() == case.count and case.estimate is None for case in effect.cases)
    first = mec.rank_interventions(about=pair, exclude=[pair[0]])[0]
    assert first.node == best
    assert bits is None or round(first.bits, 3) == bits


@needs_corpus
def test_the_corpus():
    lines = [json.loads(line) for line in (CORPUS / "effects.jsonl").read_text().splitlines()]
    assert lines
    for line in lines:
        graph = {key: line[key] for key in ("nodes", "directed", "undirected")}
        mec = MEC(**graph).given(line["knowledge"])
        effect = mec.effect(line["x"], line["y"])
        sizes = [case.count for case in effect.cases]
        assert (mec.count(), effect.causes, sizes) == (line["dags"], line["causes"], line["cases"]), line
        assert effect.identified == (len(sizes) == 1)
        assert "adjust" not in line or effect.cases[0].adjust == set(line["adjust"])


def test_causes_and_identified_against_brute_force():
    for mec, x, y, groups, effects in questions():
        effect = mec.effect(x, y)
        assert effect.causes == sum(y in brute_force.descendants(dag, x) for dag in effects)
        assert effect.identified == (len(groups) == 1)


def test_cases_are_the_distinct_effects_in_the_fewest_arrows():
    for mec, x, y, groups, effects in questions():
        cases = mec.effect(x, y).cases
        assert [case.count for case in cases] == sorted(map(len, groups), reverse=True)
        picked = [frozenset(dag for dag in effects if dag.issuperset(case.arcs)) for case in cases]
        assert set(picked) == set(map(frozenset, groups))
        for case, dags in zip(cases, picked, strict=True):
            assert len(dags) == case.count
            for arc in case.arcs:
                assert sum(dag.issuperset(set(case.arcs) - {arc}) for dag in effects) > case.count


def test_adjustment_sets_and_paths_hold_in_each_dag_of_their_case():
    for mec, x, y, _, effects in questions():
        for case in asked(mec, x, y).cases():
            dags = [dag for dag in effects if dag.issuperset(case.arcs)]
            shared = brute_force.causal_paths(frozenset.intersection(*dags), x, y)
            assert set(case.paths) == {arc for path in shared for arc in pairwise(path)}
            assert case.affects == bool(shared) == (case.adjust is not None)
            for dag in dags if case.affects else ():
                assert set(case.adjust) == brute_force.optimal_adjustment(dag, x, y)
                assert brute_force.valid_adjustment(dag, x, y, case.adjust)


def test_rankings_and_numbered_dags_against_brute_force():
    random = Random(4)
    open_ones = [question for question in questions() if len(question[3]) > 1]
    for mec, x, y, groups, _ in random.sample(open_ones, 600) + random.sample(questions(), 200):
        question = asked(mec, x, y)
        rows = question.ranking()
        assert [row.bits for row in rows] == sorted((row.bits for row in rows), reverse=True)
        assert sorted(row.node for row in rows) == sorted(mec.nodes)
        for node, *figures in rows:
            *counts, bits = brute_force.score(groups, node)
            assert figures == [*counts, pytest.approx(bits, abs=1e-9)]
            assert question.settled_by(node) == (counts[1] == 1)
        number = random.randrange(mec.count())
        dag = frozenset(question.known.nth_dag(number))
        assert question.affects_in(number) == (y in brute_force.descendants(dag, x))


def test_x_can_always_cause_y_with_no_directed_path():
    effect = load("x -- a -> y; x -- b -> y").effect("x", "y")
    assert (effect.causes, effect.identified, len(effect.cases)) == (3, False, 3)


def test_an_arrow_off_the_path_closes_it():
    """x - a - y looks possibly causal, but y → x."""
    effect = load("x -- a -- y -- x").given("y -> x").effect("x", "y")
    assert (effect.causes, effect.identified) == (0, True)


def test_an_open_edge_behind_a_known_child_leaves_the_effect_open():
    effect = load("x -- s -- c -- y; x -- c; x -- y").given("x -> c; x -> y").effect("x", "y")
    assert not effect.identified


def test_a_set_is_found_where_other_tools_find_none():
    mec = load("z -- x -- y -- z; w -- x; w -- z").given("z -> x; z -> y; x -> y")
    (case,) = mec.effect("x", "y").cases
    assert (case.count, case.arcs, case.adjust) == (3, (), {"z"})


def test_a_clique_has_a_case_for_each_set_of_other_parents():
    assert len(clique(9).effect(0, 1).cases) == 2**7 + 1


def test_too_many_cases_still_leave_the_answer_and_the_largest():
    mec = clique(30).with_budget(50_000)
    question = asked(mec, 0, 1)
    assert (question.causes, question.identified) == (factorial(30) // 2, False)
    cases, rest = question.largest(2)
    assert [(case.count, case.adjust) for case in cases] == [(factorial(30) // 2, None), (factorial(29), ())]
    assert rest == factorial(30) // 2 - factorial(29)
    with pytest.raises(TooHard, match="too many cases") as refusal:
        question.cases()
    assert len(refusal.value.clique) == 30


def test_a_large_graph_is_answered_and_its_ranking_refused():
    mec = MEC(undirected=chordal_dag(Random(0), 1024, keep=0.97)).with_budget(300)
    x, y = mec.undirected[0]
    assert mec.effect(x, y).causes == mec.given([(x, y)]).count()
    assert mec.given([(y, x)]).effect(x, y).identified
    with pytest.raises(TooHard, match="cannot be ranked"):
        mec.rank_interventions(about=(x, y))


@pytest.mark.parametrize("pendant", [False, True])
def test_estimates_are_marked_and_near_the_exact_bits(pendant):
    """Too many cases; or two cases, and too many outcomes."""
    edges = list(combinations(range(14), 2)) + [(0, 14)] * pendant
    mec, about = MEC(undirected=edges), (14, 1) if pendant else (0, 1)
    others = range(3, 14)
    exact = mec.with_budget(10**6).rank_interventions(about=about, exclude=others) if pendant else None
    rows = mec.with_budget(4000).rank_interventions(about=about, exclude=others)
    assert [row.bits for row in rows if row.node == about[0]] == [rows[0].bits]
    assert all(row.outcomes is None for row in rows if row.node < 14)
    if pendant:
        assert {row.node: row.bits for row in rows} == {
            row.node: pytest.approx(row.bits, abs=0.1) for row in exact
        }
    else:
        shares = [factorial(k) * factorial(13 - k) / factorial(14) for k in range(13)]
        ways = [factorial(12) / factorial(k) / factorial(12 - k) for k in range(13)]
        entropy = 0.5 - sum(n * p * log2(p) for n, p in zip(ways, shares, strict=True))
        assert rows[0].bits == pytest.approx(entropy, abs=1.5)
    with pytest.raises(TooHard, match="Rank by 'entropy'"):
        mec.with_budget(4000).rank_interventions("worst", about=about, exclude=others)


def test_an_experiment_that_settles_a_very_rare_case_comes_first():
    edges = [*combinations(range(60), 2), *((v, "y") for v in range(30)), ("x", "y")]
    rows = MEC(nodes=["apart"], undirected=edges).rank_interventions(about=("x", "y"), exclude=range(60))
    assert (rows[0].node, rows[0].worst, rows[0].bits) == ("x", 1, 0)


def test_other_criteria_count_cases():
    for by in ("worst", "expected"):
        figures = [getattr(row, by) for row in example("sachs").rank_interventions(by, about=("Erk", "Akt"))]
        assert figures == sorted(figures)
        assert (figures[0], figures[-1]) == (1, 4)


def test_work_survives_pauses(monkeypatch):
    whole = asked(clique(6), 0, 1).ranking()
    clock = iter(range(10**9))
    monkeypatch.setattr(pausing, "monotonic", lambda: next(clock))
    question = asked(clique(6), 0, 1)
    for pauses in range(1000):
        try:
            with pausing.time_slice(10):
                rows = question.ranking()
        except pausing.Paused:
            continue
        assert pauses
        assert rows == whole
        return
    pytest.fail("the ranking made no progress")


@pytest.mark.parametrize(
    ("knowledge", "sentence"),
    [
        ("", "The data cannot say. coffee affects focus in 3 of the 8 DAGs."),
        ("sleep -> coffee", "Under your assumptions, no. coffee affects focus in none of the 5 DAGs."),
        (
            "coffee -> sleep",
            "Under your assumptions, yes. coffee affects focus in all 3 DAGs, but they disagree on how much.",
        ),
        (
            "coffee -> sleep; coffee -> stress",
            "Under your assumptions, yes. coffee affects focus in both DAGs, and they agree on how much.",
        ),
        (
            "coffee -> sleep; stress -> coffee",
            "Under your assumptions, yes. coffee affects focus in the one DAG left.",
        ),
    ],
)
def test_the_plain_answer(knowledge, sentence):
    assert str(example("coffee").given(knowledge or ()).effect("coffee", "focus")).startswith(sentence)


def test_counts_that_round_alike_are_told_apart():
    assert answers.how_many(10**20 - 7, 10**20) == "all but 7 of the 1.00 × 10²⁰ DAGs"


def test_tuples_are_names():
    a, b, c = (0, 0), (0, 1), (1, 1)
    mec = MEC(undirected=[(a, b), (b, c)])
    assert mec.effect(a, c).cases[1].arcs == ((a, b),)
    assert mec.independent(a, c, given=b)
    assert [row.node for row in mec.rank_interventions(about=(a, c), exclude=a)] == [b, c]


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda mec: mec.effect("a", "a"), "both a"),
        (lambda mec: mec.effect("a", "z"), "Unknown node 'z'"),
        (lambda mec: mec.effect(["a", "b"], "c"), "takes one node as its cause, not a list of 2"),
        (lambda mec: mec.effect("a", {"b", "c"}), "takes one node as its outcome, not a set of 2"),
        (lambda mec: mec.effect(("a", "b"), "c"), "takes one node as its cause, not a tuple of 2"),
        (lambda mec: mec.effect((0, 1), "c"), "Unknown node"),
        (lambda mec: mec.given("a -> b; c -> b").effect("a", "c"), "No DAG is left"),
        (lambda mec: mec.rank_interventions(about="ac"), "Expected about="),
        (lambda mec: mec.rank_interventions(about=("a", "a")), "both a"),
        (lambda mec: mec.rank_interventions("luck", about=("a", "c")), "Cannot rank by 'luck'"),
        (lambda mec: mec.effect("a", "c").figure(), "needs data"),
    ],
)
def test_bad_questions_are_refused(ask, words):
    with pytest.raises(MecvizError, match=words):
        ask(example("chain"))


def test_questions_need_no_numpy():
    program = """
import sys
sys.modules.update(dict.fromkeys(["numpy", "scipy", "matplotlib", "PIL"]))
import mecviz
mec = mecviz.example("coffee")
list(mec.independences()), mec.rank_interventions(about=("coffee", "focus"))
print(mec.effect("coffee", "focus"))
"""
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert "3 of the 8 DAGs" in run.stdout, run.stderr
