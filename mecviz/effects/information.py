"""What an intervention on one vertex tells about which case holds."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from math import fsum, log2
from random import Random
from typing import NamedTuple

from mecviz.counting.budget import OverBudget
from mecviz.counting.unranking import nth_order
from mecviz.effects.cases import Case
from mecviz.effects.routes import Routes
from mecviz.experiments.outcomes import Outcomes, TooManyOutcomes
from mecviz.graphs.basics import Arc
from mecviz.pausing import checkpoint
from mecviz.text import bits_learned

DRAWS = 64
_CELLS_A_STATE = 10  # most cells of a large table are empty, and cost nothing


class Score(NamedTuple):
    outcomes: int | None
    worst: int | None  # the most cases that can stay possible
    expected: Fraction | None  # the mean number that do
    bits: float  # the mutual information of outcome and case


class _Draw(NamedTuple):
    order: list[int]
    case: list[Arc]
    dags: int  # of that case


class Information:
    """Scores vertices, and keeps what it has through a pause. `cases` is None where they are too many."""

    def __init__(
        self, routes: Routes, arcs: tuple[Arc, ...], count: int, cases: Sequence[Case] | None, limit: int
    ) -> None:
        self._routes, self._arcs, self._count, self._cases, self._limit = routes, arcs, count, cases, limit
        self._tables: dict[tuple[Arc, ...], Outcomes] = {}
        self._exact: dict[int, Score | None] = {}
        self._rows: dict[int, list[dict[frozenset[int], int]]] = {}
        self._draws: list[_Draw] = []
        self._surprises_left: dict[int, list[float]] = defaultdict(list)

    def exact(self, v: int) -> Score | None:
        """None where only an estimate is within reach."""
        if v not in self._exact:
            self._exact[v] = self._by_cases(v) if self.bears(v) else self._nothing(v)
            self._rows.pop(v, None)
            checkpoint(self)
        return self._exact[v]

    def estimate(self, v: int) -> Score:
        """From seeded uniform draws: the share of the surprise at a DAG's case that v's outcome takes away.

        As a share, it has no noise for a vertex that tells all or nothing.
        """
        routes, left = self._routes, self._surprises_left[v]
        if v == routes.x:  # its own outcome tells the case
            return Score(None, 1, Fraction(1), self._entropy)
        while len(left) < DRAWS:
            order, case, _ = self._draw(len(left))
            parents = routes.parents_in(order, v)
            seen = [(u, v) if u in parents else (v, u) for u in sorted(routes.counter.adjacent[v])]
            left.append(bits_learned(self._given(seen), self._given(seen + case)))
            checkpoint(self)
        share = 1 - fsum(left) / DRAWS / self._drawn_entropy if self._drawn_entropy else 0
        return Score(None, None, None, max(0.0, round(share * self._entropy, 12)))

    def bears(self, v: int) -> bool:
        """Components are directed independently, and the case depends on x's alone."""
        component_of = self._routes.counter.component_of
        several = self._cases is None or len(self._cases) > 1
        return several and component_of.get(v) == component_of[self._routes.x]

    def _nothing(self, v: int) -> Score:
        if self._cases is None:
            return Score(None, None, None, 0.0)
        outcomes = self._outcomes(v, ())
        return Score(len(outcomes) if outcomes else None, len(self._cases), Fraction(len(self._cases)), 0.0)

    def _by_cases(self, v: int) -> Score | None:
        """From the table of cases by outcomes."""
        cases, total = self._cases, self._count
        if cases is None or (outcomes := self._outcomes(v, ())) is None:
            return None
        if v == self._routes.x:
            return Score(len(outcomes), 1, Fraction(1), self._entropy)
        vertices = len(self._routes.counter.component_of)
        if len(cases) * max(vertices, len(outcomes) // _CELLS_A_STATE) > self._limit:
            return None
        rows = self._rows.setdefault(v, [])
        for case in cases[len(rows) :]:
            if (row := self._outcomes(v, case.arcs)) is None:
                return None
            rows.append(row)
            checkpoint(self)
        columns: dict[frozenset[int], list[int]] = defaultdict(list)
        for row in rows:
            for outcome, dags in row.items():
                columns[outcome].append(dags)
        left = fsum(sum(column) / total * _entropy(column) for column in columns.values())
        expected = Fraction(sum(sum(column) * len(column) for column in columns.values()), total)
        bits = max(0.0, round(self._entropy - left, 12))  # rounding keeps equal ones equal, and none at 0
        return Score(len(columns), max(map(len, columns.values())), expected, bits)

    @cached_property
    def _entropy(self) -> float:
        """Of the case: no experiment tells more."""
        bits = _entropy([case.dags for case in self._cases]) if self._cases else self._drawn_entropy
        return round(bits, 12)

    @cached_property
    def _drawn_entropy(self) -> float:
        return fsum(bits_learned(self._count, self._draw(i).dags) for i in range(DRAWS)) / DRAWS

    def _outcomes(self, v: int, further: tuple[Arc, ...]) -> dict[frozenset[int], int] | None:
        if further not in self._tables:
            self._tables[further] = Outcomes(self._routes.counter, (*self._arcs, *further), self._limit)
        try:
            return self._tables[further].of(v)
        except (TooManyOutcomes, OverBudget):
            return None

    def _draw(self, i: int) -> _Draw:
        routes = self._routes
        while len(self._draws) <= i:
            number = Random(len(self._draws)).randrange(self._count)
            order = nth_order(routes.counter.tallies(self._arcs), number)
            case = routes.arrows(routes.sides(routes.parents_in(order, routes.x)))
            self._draws.append(_Draw(order, case, self._given(case)))
            checkpoint(self)
        return self._draws[i]

    def _given(self, further: list[Arc]) -> int:
        return self._routes.counter.count([*self._arcs, *further])


def _entropy(sizes: Sequence[int]) -> float:
    """By shares: the logarithms of two huge counts would differ by their rounding."""
    total = sum(sizes)
    return fsum(share * -log2(share) for size in sizes if (share := size / total))
