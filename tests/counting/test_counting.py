import json
from collections import Counter
from fractions import Fraction
from itertools import combinations, islice, pairwise
from math import comb, factorial, prod
from random import Random

import oracle
import pytest
from cases import CORPUS, chordal_dag, needs_corpus, with_knowledge

import mecviz
from mecviz import MEC, MecvizError, TooHard
from mecviz.counting.algorithm1_lbfs import lbfs
from mecviz.counting.algorithm3_count import count_class
from mecviz.pausing import Paused, time_slice
from mecviz.public.mec import document_of
from mecviz.text import digits, short


def finish(steps):
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return end.value


def paper_count(mec):
    counter = document_of(mec).known.cpdag.counter
    return finish(
        count_class(
            counter.adjacent,
            [tree.vertices for tree in counter.trees],
            frozenset(document_of(mec).known.arcs),
        )
    )


def clique(n):
    return MEC(undirected=combinations(range(n), 2))


def dense_order(n, density, seed=0):
    random = Random(seed)
    return [pair for pair in combinations(range(n), 2) if random.random() < density]


def test_count_equals_brute_force():
    for mec, left, _ in with_knowledge():
        assert mec.count() == len(left)
        assert document_of(mec).known.against_class or paper_count(mec) == len(left)


def test_implied_edges_equal_brute_force():
    for mec, left, _ in with_knowledge():
        everywhere = frozenset.intersection(*left) if left else set()
        assert set(mec.implied()) == everywhere - {*mec.directed, *mec.knowledge}
        for reason in mec.implied().values():
            assert everywhere.issuperset(reason.premises)
            assert len(reason.witnesses) == (1 if reason.rule < 3 else 2)


@pytest.mark.parametrize("seed", range(10))
def test_the_rules_on_part_of_a_graph_imply_the_same_there(seed):
    random = Random(seed)
    dag = chordal_dag(random, 60, keep=random.choice((0.6, 0.9)))
    plain = MEC(undirected=dag)
    arrows, implied = list(plain.sample(seed=seed)[0].edges), 0
    for _ in range(20):
        mec, among = plain.given(random.sample(arrows, 3)), frozenset(random.sample(range(60), 12))
        whole, part = (
            {arc for arc in document_of(mec).known.closure(s).arcs if among.issuperset(arc)}
            for s in (None, among)
        )
        assert whole == part
        implied += len(whole)
    assert implied


def test_conflicts_are_minimal():
    for mec, left, dags in with_knowledge():
        conflict = mec.given([]).conflict()  # a fresh value, which has not been counted
        assert bool(conflict) == (not left)
        if conflict:
            assert set(conflict) <= set(mec.knowledge)
            assert not oracle.agreeing(dags, conflict)
            assert all(oracle.agreeing(dags, set(conflict) - {pair}) for pair in conflict)


def test_max_clique_knowledge_follows_the_definition():
    for mec, _, _ in with_knowledge()[::3]:
        edges = set(mec.undirected)
        sets = (s for size in range(len(mec.nodes) + 1) for s in combinations(mec.nodes, size))
        cliques = [set(s) for s in sets if edges.issuperset(combinations(s, 2))]
        ends = ({node for pair in mec.knowledge if c.issuperset(pair) for node in pair} for c in cliques)
        assert mec.max_clique_knowledge == max(map(len, ends))


def check_terms(component):
    assert sum(term.count for term in component.terms) == component.count
    for term in component.terms:
        if term.consistent:
            assert term.count == term.phi * prod(part.count for part in term.subproblems)


def test_every_root_gives_the_total():
    for mec, left, _ in with_knowledge():
        explanation = mec.explain()
        assert explanation.against_class or prod(part.count for part in explanation) == len(left)
        for component in explanation:
            for term in component.terms:
                check_terms(component.rooted_at(term.clique))
                for part in term.subproblems:
                    check_terms(part.rooted_at(part.terms[-1].clique))


def test_a_clique_forces_what_all_dags_that_start_with_it_share():
    for mec, _, dags in with_knowledge():
        for component in mec.explain():
            inside = set(component.nodes)
            for term in component.terms:
                first = set(term.clique)
                starting = [
                    dag for dag in dags if not any(b in first and a in inside - first for a, b in dag)
                ]
                forced = {arc for arc in frozenset.intersection(*starting) if inside.issuperset(arc)}
                assert set(term.forced) == forced
                against = {(a, b) for a, b in mec.knowledge if (b, a) in forced}
                assert term.ruled_out_by in (against or [None])
                arcs = {arc for arc in document_of(mec).known.arcs if inside.issuperset(arc)}
                flag, parts = finish(
                    lbfs(document_of(mec).known.cpdag.neighbours, frozenset(inside), frozenset(first), arcs)
                )
                assert flag == term.consistent
                assert not flag or set(parts) == {frozenset(part.nodes) for part in term.subproblems}


@pytest.mark.slow
def test_shares_and_enumeration_equal_brute_force():
    for mec, left, _ in with_knowledge():
        if len(left) < 400:
            listed = [frozenset(dag.edges) for dag in mec.dags()]
            assert len(listed) == len(left) and set(listed) == left
        if left:
            pairs = [*mec.undirected, *(edge[::-1] for edge in mec.undirected)]
            assert mec.shares() == {p: Fraction(sum(p in dag for dag in left), len(left)) for p in pairs}


def test_no_dag_left_is_said_clearly():
    mec = mecviz.example("paper-2").given("1 -> 3; 5 -> 3")
    assert (list(mec.dags()), mec.outcomes("3")) == ([], {})
    for call in (mec.shares, mec.sample, mec.rank_interventions, mec.to_networkx):
        with pytest.raises(MecvizError, match="No DAG is left: 1 → 3 and 5 → 3 cannot hold together"):
            call()


def test_samples_are_uniform_under_knowledge():
    mec = mecviz.example("paper-2").given("1 -> 2; 3 -> 6")
    seen = Counter(frozenset(dag.edges) for dag in mec.sample(3200, seed=0))
    assert set(seen) == {frozenset(dag.edges) for dag in mec.dags()}
    assert sum((times - 100) ** 2 / 100 for times in seen.values()) < 61.1  # χ², 31 degrees, p = 0.001


@pytest.mark.parametrize("seed", range(12))
def test_fast_and_paper_versions_agree(seed):
    random = Random(seed)
    dag = chordal_dag(random, random.randint(30, 100))
    mec = MEC(undirected=dag)
    knowledge = random.sample(list(mec.sample(seed=seed)[0].edges), 15)
    for known in (mec, mec.given(knowledge), mec.given([*knowledge[:3], knowledge[4][::-1]])):
        assert known.count() == paper_count(known)


@pytest.mark.parametrize("seed", range(4))
def test_shares_and_samples_on_larger_graphs(seed):
    random = Random(seed)
    dag = chordal_dag(random, 40, keep=0.9)
    mec = MEC(undirected=dag).given(random.sample(dag, 12))
    for pair, share in random.sample(sorted(mec.shares().items()), 60):
        assert mec.given([pair]).count() == share * mec.count()
    for sample in mec.sample(5, seed=seed):
        assert mec.given(list(sample.edges)).count() == 1


@pytest.mark.slow
def test_a_long_run_of_changes_equals_fresh_counts():
    random = Random(5)
    dag = chordal_dag(random, 60)
    mec = MEC(undirected=dag)
    counts = set()
    for _ in range(400):
        if mec.knowledge and random.random() < (0.4 if mec.count() else 0.9):
            mec = mec.without([random.choice(mec.conflict() or mec.knowledge)])
        else:
            mec = mec.given([random.choice(dag)[:: random.choice((1, 1, 1, -1))]])
        assert mec.count() == MEC(undirected=dag).given(mec.knowledge).count()
        counts.add(mec.count())
    assert 0 in counts and len(counts) > 100


@pytest.mark.slow
@needs_corpus
def test_corpus_counts():
    for line in (CORPUS / "counts.jsonl").read_text().splitlines():
        case = json.loads(line)
        assert mecviz.load(CORPUS / case["file"]).given(case["knowledge"]).count() == int(case["count"])


@pytest.mark.slow
def test_long_paths_and_wide_stars():
    path = MEC(undirected=pairwise(range(10_000)))
    assert (path.count(), path.given([(2499, 2500)]).count()) == (10_000, 2500)
    assert len(path.given([(0, 1)]).implied()) == 9998
    assert len(path.given([(0, 1), (9999, 9998)]).conflict()) == 2
    assert path.sample(seed=0)[0].number_of_edges() == 9999
    star = MEC(undirected=[(0, leaf) for leaf in range(1, 10_000)])
    assert star.count() == 10_000 and star.shares()[7, 0] == Fraction(1, 10_000)


@pytest.mark.slow
def test_structured_knowledge_in_a_large_clique():
    mec = clique(200)
    at_one = [(u, 80) if u < 80 else (80, u) for u in range(200) if u != 80]
    assert mec.given(at_one).count() == factorial(80) * factorial(119)
    tiers = mec.given([(u, v) for u, v in mec.undirected if u // 40 < v // 40])
    assert (tiers.count(), tiers.max_clique_knowledge) == (factorial(40) ** 5, 200)
    assert tiers.shares()[0, 1] == Fraction(1, 2)
    assert all(dag.has_edge(39, 40) for dag in islice(tiers.dags(), 2))


@pytest.mark.slow
def test_orders_deeper_than_the_recursion_limit():
    """Two chains of m with a rung at each level: the Catalan numbers."""
    from mecviz.counting.linear_extensions import CliqueKnowledge

    for m in (12, 150):
        ladder = {*pairwise(range(m)), *pairwise(range(m, 2 * m)), *((i, m + i) for i in range(m))}
        assert CliqueKnowledge(frozenset(ladder)).orders((1 << 2 * m) - 1) == comb(2 * m, m) // (m + 1)
    assert CliqueKnowledge(frozenset(pairwise(range(1500)))).orders((1 << 1500) - 1) == 1


def test_counts_past_the_limits_of_float_and_str():
    assert digits(10**5000) == "1" + "0" * 5000
    assert (short(123_456), short(1234 * 10**5000)) == ("123,456", "1.23 × 10⁵⁰⁰³")


def test_the_budget_refuses_and_can_be_raised():
    mec = clique(30).given(dense_order(30, 0.2)).with_budget(20)
    with pytest.raises(TooHard, match=r"clique \{0, 1, 2.*k = 30") as refusal:
        mec.count()
    assert (refusal.value.k, len(refusal.value.clique)) == (30, 30)
    assert mec.with_budget(10**6).count() == paper_count(mec)


def test_small_k_is_never_refused():
    assert clique(25).with_budget(1).given(dense_order(20, 0.2)).count() > 0


def test_a_paused_count_goes_on():
    knowledge = dense_order(30, 0.2)
    mec = clique(30).given(knowledge)
    with pytest.raises(Paused), time_slice(-1):
        mec.count()
    assert mec.count() == clique(30).given(knowledge).count()
