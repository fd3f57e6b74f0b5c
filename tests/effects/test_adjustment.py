"""Sets to adjust for, against the definition in each DAG."""

from functools import cache
from itertools import chain, combinations, pairwise
from math import factorial
from random import Random

import pytest
from cases import with_knowledge
from effects import brute_force

from mecviz import MEC, MecvizError, TooHard, example, load, pausing
from mecviz.core.questions import answers
from mecviz.core.questions.case import Harm
from mecviz.core.questions.question import Question
from mecviz.public.mec import document_of


def subsets(nodes):
    return map(set, chain.from_iterable(combinations(nodes, size) for size in range(len(nodes) + 1)))


def asked(mec, x, y, unmeasured=()):
    return Question(document_of(mec).known, x, y, unmeasured=unmeasured)


@cache
def questions():
    """(value, x, y, the other nodes, the DAGs left, all DAGs)."""
    random, found = Random(6), []
    usable = [row for row in with_knowledge() if 0 < len(row[1]) <= 30 and len(row[0].nodes) > 2]
    larger = [row for row in usable if len(row[0].nodes) > 4]
    for mec, left, dags in random.sample(usable, 150) + random.sample(larger, 150):
        x, y, *others = random.sample(mec.nodes, len(mec.nodes))
        found.append((mec, x, y, others, sorted(left, key=sorted), dags))
    return found


@pytest.mark.parametrize(
    ("name", "pair", "valid"),
    [
        ("coffee", ("coffee", "focus"), {"": 2, "stress": 1, "sleep": 5, "stress sleep": 5}),
        ("sachs", ("Erk", "Akt"), {"": 36, "PKA": 252, "Mek": 12, "PKA Mek": 252}),
    ],
)
def test_worked_values(name, pair, valid):
    effect = example(name).effect(*pair)
    assert {nodes: effect.valid_in(nodes.split()) for nodes in valid} == valid


@pytest.mark.slow
def test_every_set_is_valid_in_as_many_dags_as_the_definition_says():
    for mec, x, y, others, left, _ in questions():
        effect = mec.effect(x, y)
        for nodes in subsets(others):
            assert effect.valid_in(nodes) == sum(
                brute_force.valid_adjustment(dag, x, y, nodes) for dag in left
            )


@pytest.mark.slow
def test_a_flaw_is_a_true_reason_in_a_dag_of_its_case():
    random, harms = Random(7), set()
    for mec, x, y, others, left, _ in questions():
        nodes = random.sample(others, random.randint(0, min(2, len(others))))
        for case, (harm, path, arrows) in asked(mec, x, y).trial(nodes).flaws.items():
            harms.add(harm)
            assert list(map(set, arrows)) == list(map(set, pairwise(path)))
            dags = [dag for dag in left if dag.issuperset((*case.arcs, *arrows))]
            assert any(shows(dag, x, y, nodes, harm, path) for dag in dags)
    assert harms == set(Harm)


def shows(dag, x, y, nodes, harm, path):
    causal = brute_force.causal_paths(dag, x, y)
    if harm is Harm.OPEN_PATH:
        return (
            path in brute_force.paths(dag, x, y)
            and path not in causal
            and brute_force.is_open(dag, path, nodes)
        )
    affected = {v for causal_path in causal for v in causal_path[1:]}
    leads_there = (
        path[0] == x and path[1] in affected and path[-1] in nodes and dag.issuperset(pairwise(path))
    )
    return leads_there and (path[-1] in affected) == (harm is Harm.MEDIATOR)


@pytest.mark.slow
def test_a_measured_set_is_found_wherever_there_is_one():
    random, kinds = Random(8), set()
    for mec, x, y, others, left, _ in questions() * 4:
        hidden = set(random.sample(others, random.randint(0, min(2, len(others)))))
        for case in mec.effect(x, y, unmeasured=hidden).cases:
            dag = random.choice([dag for dag in left if dag.issuperset(case.arcs)])
            if not brute_force.causal_paths(dag, x, y):
                assert (case.adjust, case.minimal, case.missing) == (None, None, set())
                continue
            optimal = brute_force.optimal_adjustment(dag, x, y)
            valid = [s for s in subsets(set(others) - hidden) if brute_force.valid_adjustment(dag, x, y, s)]
            kinds.add((bool(valid), optimal in valid))
            if valid:
                assert case.adjust == optimal if optimal in valid else case.adjust in valid
                assert case.minimal in valid and not any(other < case.minimal for other in valid)
                assert not case.missing
            else:
                assert (case.adjust, case.minimal, case.missing) == (optimal, None, optimal & hidden)
                assert case.missing
    assert len(kinds) == 3


@pytest.mark.slow
def test_each_dag_is_placed_in_its_case():
    for mec, x, y, _, left, dags in questions()[::3]:
        question, unlisted = asked(mec, x, y), asked(mec, x, y)
        cases = question.cases()
        for dag in sorted(dags, key=sorted)[:8]:
            holding = [case for case in cases if dag in left and dag.issuperset(case.arcs)]
            assert [question.case_of(dag)] == (holding or [None])
            for case in holding:
                alone = unlisted.case_of(dag)
                assert (alone.count, alone.arcs, alone.affects) == (case.count, case.arcs, case.affects)


def test_nodes_marked_as_latent_are_not_adjusted_for():
    text = "dag { vigour [latent] region -> water -> crop; region -> vigour -> crop }"
    with pytest.warns(UserWarning, match="latent"):
        (case,) = load(text, keep_arrows=True).effect("water", "crop").cases
    assert (case.adjust, case.minimal, case.missing) == ({"region"}, {"region"}, set())


def test_the_table_says_where_nothing_is_needed_and_where_nothing_will_do():
    assert "nothing, or z for precision" in str(load("x -> y <- z").effect("x", "y"))
    printed = str(example("coffee").effect("coffee", "focus", unmeasured="stress"))
    assert "stress (not measured)" in printed
    assert "In 1 DAG, adjusting gives no estimate: stress is not measured" in printed


@pytest.mark.parametrize(
    ("nodes", "words"),
    [
        ([], "The path x ← z → y is open, and it is not causal."),
        (["z", "m"], "m carries some of the effect (x → m)"),
        (["z", "d"], "d follows from the outcome or a node on the way to it (x → m → d)"),
    ],
)
def test_the_words_for_a_flaw(nodes, words):
    question = asked(load("z -> x -> m -> y <- z; m -> d", keep_arrows=True), "x", "y")
    trial = question.trial(nodes)
    assert [answers.why_not(flaw)[: len(words)] for flaw in trial.flaws.values()] == [words]
    assert answers.validity(question, trial).endswith("gives the true effect in no DAG that is left.")


def test_with_too_many_cases_a_set_is_tried_in_the_largest():
    mec = MEC(undirected=list(combinations(range(12), 2))).with_budget(500)
    with pytest.raises(TooHard, match="too many cases"):
        mec.effect(0, 1).valid_in([])
    question = asked(mec, 0, 1)
    trial = question.trial([], question.largest(2).cases)
    assert (trial.valid, trial.untried) == (factorial(11), factorial(12) // 2 - factorial(11))
    assert "at least 39,916,800 of the 479,001,600 DAGs" in answers.validity(question, trial)


def test_a_trial_survives_pauses(monkeypatch):
    clock = iter(range(10**9))
    monkeypatch.setattr(pausing, "monotonic", lambda: next(clock))
    question, trial, pauses = asked(MEC(undirected=list(combinations(range(6), 2))), 0, 1), None, 0
    while trial is None and pauses < 1000:
        try:
            with pausing.time_slice(30):
                trial = question.trial([2])
        except pausing.Paused:
            pauses += 1
    assert pauses and trial.valid == factorial(4)


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda mec: mec.effect("a", "c").valid_in(["b", "c"]), "c is asked about"),
        (lambda mec: mec.effect("a", "c").valid_in("z"), "Unknown node 'z'"),
        (lambda mec: mec.effect("a", "c", unmeasured=["z"]), "Unknown node 'z'"),
    ],
)
def test_bad_sets_are_refused(ask, words):
    with pytest.raises(MecvizError, match=words):
        ask(example("chain"))
