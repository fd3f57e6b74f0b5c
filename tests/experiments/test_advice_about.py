"""Estimated advice about one question: the best experiment is named, and nodes that are alike score alike."""

from itertools import combinations
from math import comb, factorial, log2

import pytest

from mecviz import MEC


def exact_bits(n):
    """What experiments on x, and on y, tell about the effect of x on y in a clique.

    With y first there is no effect, and y's outcome shows that. Otherwise the case is the set before x, and
    y's outcome narrows it to the subsets of the j other nodes before y.
    """
    cases = 0.5
    for i in range(n - 1):
        share = factorial(i) * factorial(n - 1 - i) / factorial(n)
        cases -= comb(n - 2, i) * share * log2(share)
    left = sum(log2((j + 1) * comb(j, i)) for j in range(n - 1) for i in range(j + 1)) / (n * (n - 1))
    return cases, cases - left


@pytest.mark.slow
@pytest.mark.parametrize("n", [14, 40])
def test_the_best_is_named_and_twins_share_a_score(n):
    rows = MEC(undirected=combinations(range(n), 2)).rank_interventions(about=(0, 1))
    assert [row.node for row in rows] == list(range(n))
    assert [row.bits for row in rows[:2]] == pytest.approx(exact_bits(n), rel=0.04)
    assert len({row.bits for row in rows[2:]}) == 1
    assert rows[2].bits < rows[1].bits
    if n == 14:
        assert exact_bits(n)[1] == pytest.approx(2.47, abs=0.005)
        assert rows[2].bits == pytest.approx(2.13, abs=0.1)


def test_knowledge_tells_twins_apart():
    mec = MEC(undirected=combinations(range(6), 2)).given([(2, 3), (2, 4)])
    bits = {row.node: row.bits for row in mec.rank_interventions(about=(0, 1))}
    assert bits[3] == bits[4]
    assert len({bits[2], bits[3], bits[5]}) == 3
