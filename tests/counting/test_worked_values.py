"""The two classes of the paper's Figure 1, and the published networks."""

from fractions import Fraction

import pytest

import mecviz


@pytest.mark.parametrize(
    ("name", "knowledge", "count", "k", "implied"),
    [
        ("paper-1", [], 12, 0, []),
        ("paper-1", "a -> b; e -> d; f -> d", 2, 3, []),
        ("paper-1", "a -> b; e -> d", 3, 2, []),
        ("paper-2", [], 104, 0, []),
        ("paper-2", "1 -> 2; 3 -> 6", 32, 2, ["57", "67"]),
        ("paper-2", "1 -> 2 -> 3; 1 -> 3 -> 6; 4 -> 6 -> 7", 8, 3, ["35", "45", "57"]),
        ("paper-2", "1 -> 3; 5 -> 3", 0, 2, []),
    ],
)
def test_figure_1(name, knowledge, count, k, implied):
    mec = mecviz.example(name).given(knowledge)
    assert (mec.count(), mec.max_clique_knowledge) == (count, k)
    assert sorted(map("".join, mec.implied())) == implied


def test_rule_4_is_needed():
    reason = mecviz.example("paper-2").given("1 -> 2; 3 -> 6").implied()["5", "7"]
    assert reason.rule == 4 and set(reason.witnesses) <= set("346")
    assert str(reason) == "7 → 5 would force 5 → 3 and so close a cycle with 3 → 6 → 7 (Meek's rule 4)"


def test_the_terms():
    mec = mecviz.example("paper-2")
    (plain,), (known,) = mec.explain(), mec.given("1 -> 2; 3 -> 6").explain()
    assert [
        ("".join(t.clique), list(map("".join, t.forbidden_prefixes)), t.phi, t.rest) for t in plain.terms
    ] == [
        ("1234", [], 24, 2),
        ("3456", ["34"], 20, 2),
        ("567", ["56"], 4, 4),
    ]
    assert [(t.phi, t.rest, t.count) for t in known.terms[:2]] == [(12, 2, 24), (8, 1, 8)]
    assert (known.terms[2].consistent, known.terms[2].ruled_out_by) == (False, ("3", "6"))


def test_a_consistent_clique_can_add_nothing():
    (component,) = mecviz.example("paper-2").given("3 -> 5; 3 -> 6; 4 -> 5; 4 -> 6").explain()
    middle = component.terms[1]
    assert (middle.consistent, middle.consistent_orders, middle.phi, middle.count) == (True, 4, 0, 0)


def test_shares():
    shares = mecviz.example("paper-2").shares()
    assert [shares[tuple(pair)] for pair in ("13", "35", "57")] == [Fraction(n, 104) for n in (24, 64, 92)]


def test_interventions():
    rows = {row.node: row for row in mecviz.example("paper-2").rank_interventions()}
    assert (rows["3"].outcomes, rows["3"].worst, rows["3"].expected) == (14, 20, 12)
    assert (rows["7"].outcomes, rows["7"].worst) == (4, 88)
