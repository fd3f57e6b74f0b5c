"""What an intervention on one vertex tells about which case holds."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from math import fsum, log2, sqrt
from random import Random
from typing import NamedTuple

from mecviz.counting.budget import OverBudget
from mecviz.counting.tally import Tally
from mecviz.counting.unranking import nth_order
from mecviz.effects.cases import Case
from mecviz.effects.routes import Routes
from mecviz.experiments.outcomes import Outcomes, TooManyOutcomes
from mecviz.graphs.basics import Arc
from mecviz.pausing import checkpoint
from mecviz.text import bits_learned

DRAWS = 64  # for every estimate
FINAL_DRAWS = 320  # for the front-runners, picked evenly from a larger pool
FRONT_RUNNERS = 6
LARGEST_POOL = 8192
DOUBT = 3  # standard errors: a vertex that trails the leader by more is out of the running
_PLACES_A_STATE = 4  # in the orders of the pool
_CELLS_A_STATE = 10  # most cells of a large table are empty, and cost nothing


class Score(NamedTuple):
    outcomes: int | None
    worst: int | None  # the most cases that can stay possible
    expected: Fraction | None  # the mean number that do
    bits: float  # the mutual information of outcome and case


class _Share(NamedTuple):
    """Of the surprise at a DAG's case, how much an outcome takes away."""

    value: float
    error: float  # its standard error


class Information:
    """Scores vertices, and keeps what it has through a pause. `cases` is None where they are too many."""

    def __init__(
        self, routes: Routes, arcs: tuple[Arc, ...], count: int, cases: Sequence[Case] | None, limit: int
    ) -> None:
        self._routes, self._arcs, self._count, self._cases, self._limit = routes, arcs, count, cases, limit
        self._tables: dict[tuple[Arc, ...], Outcomes] = {}
        self._exact: dict[int, Score | None] = {}
        self._rows: dict[int, list[dict[frozenset[int], int]]] = {}
        self._orders: list[list[int]] = []  # of the drawn DAGs
        self._picks: dict[int, list[int]] = {}
        self._sizes: dict[tuple[Arc, ...], int] = {}
        self._surprises: dict[tuple[int | None, int], float] = {}
        self._firsts: dict[object, int] = {}
        self._twin: dict[int, int] = {}  # of each vertex that has been asked about
        self._race: tuple[int, dict[int, _Share], float] | None = None  # with the number of those vertices

    def exact(self, v: int) -> Score | None:
        """None where only an estimate is within reach."""
        v = self.first_twin(v)
        if v not in self._exact:
            self._exact[v] = self._by_cases(v) if self.bears(v) else self._nothing(v)
            self._rows.pop(v, None)
            checkpoint(self)
        return self._exact[v]

    def estimate(self, v: int) -> Score:
        """From seeded uniform draws: the share of the surprise at a DAG's case that v's outcome takes away.

        As a share, it has no noise for a vertex that tells all or nothing. Ask
        `exact` about all the vertices of a ranking first: those that it leaves open compete for draws.
        """
        self.exact(v)
        if self._race is None or self._race[0] != len(self._twin):
            self._race = len(self._twin), *self._run_race()
        _, shares, entropy = self._race
        if v == self._routes.x:  # its own outcome tells the case
            return Score(None, 1, Fraction(1), entropy)
        return Score(None, None, None, max(0.0, round(shares[self._twin[v]].value * entropy, 12)))

    def first_twin(self, v: int) -> int:
        """The first vertex that could swap places with v in the graph, the knowledge and the question."""
        if v not in self._twin:
            routes = self._routes
            place = frozenset([v, *routes.counter.adjacent[v]]), v == routes.x, v in routes.gates
            self._twin[v] = self._firsts.setdefault((place, frozenset(self._known_at[v])), v)
        return self._twin[v]

    @cached_property
    def _known_at(self) -> dict[int, list[tuple[str, int]]]:
        known: dict[int, list[tuple[str, int]]] = defaultdict(list)
        for u, v in self._arcs:
            known[u].append(("to", v))
            known[v].append(("from", u))
        return known

    def _run_race(self) -> tuple[dict[int, _Share], float]:
        """The shares of the vertices with no exact score, and the entropy of the case."""
        x, adjacent = self._routes.x, self._routes.counter.adjacent
        running = [v for v, score in self._exact.items() if score is None and v != x]
        shares = {v: self._share(v, range(DRAWS)) for v in running}
        to_beat = max((share.value - DOUBT * share.error for share in shares.values()), default=0)
        hopes = {v: share.value + DOUBT * share.error for v, share in shares.items() if share.error}
        for v in sorted(hopes, key=lambda v: -hopes[v])[:FRONT_RUNNERS]:
            if hopes[v] >= to_beat and FINAL_DRAWS * len(adjacent[v]) <= self._limit:
                shares[v] = self._share(v, self._evenly_picked(v))
        if self._cases:
            return shares, self._entropy
        draws = self._evenly_picked(x) if FINAL_DRAWS * len(adjacent[x]) <= self._limit else range(DRAWS)
        return shares, round(fsum(self._surprise(draw) for draw in draws) / len(draws), 12)

    def _evenly_picked(self, v: int) -> list[int]:
        """Draws that spread as the whole pool does over how early v and x come, which causes most noise.

        Drawing a DAG is far cheaper than the counts that score it.
        """
        routes = self._routes

        def standing(draw: int) -> tuple[bool, int, int]:
            order = self._order(draw)
            return (
                routes.affects(order),
                len(routes.parents_in(order, v)),
                len(routes.parents_in(order, routes.x)),
            )

        if v not in self._picks:
            affordable = _PLACES_A_STATE * self._limit // len(self._order(0))
            pool = sorted(range(max(FINAL_DRAWS, min(LARGEST_POOL, affordable))), key=standing)
            self._picks[v] = [pool[(2 * i + 1) * len(pool) // (2 * FINAL_DRAWS)] for i in range(FINAL_DRAWS)]
        return self._picks[v]

    def _share(self, v: int, draws: Sequence[int]) -> _Share:
        before, after = ([self._surprise(draw, target) for draw in draws] for target in (None, v))
        if not (total := fsum(before)):
            return _Share(0.0, 0.0)
        kept = fsum(after) / total
        squares = fsum((left - kept * whole) ** 2 for whole, left in zip(before, after, strict=True))
        return _Share(round(1 - kept, 12), round(sqrt(squares) / total, 12))

    def _surprise(self, draw: int, v: int | None = None) -> float:
        """The bits in a drawn DAG's case, for one who has seen the outcome at v."""
        if (v, draw) not in self._surprises:
            routes, order = self._routes, self._order(draw)
            case = routes.arrows(routes.sides(routes.parents_in(order, routes.x)))
            seen = []
            if v is not None:
                parents = routes.parents_in(order, v)
                seen = [(u, v) if u in parents else (v, u) for u in sorted(routes.counter.adjacent[v])]
            self._surprises[v, draw] = bits_learned(self._given(seen), self._given(seen + case))
            checkpoint(self)
        return self._surprises[v, draw]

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
        """Of the case, where the cases are listed: no experiment tells more."""
        return round(_entropy([case.dags for case in self._cases or ()]), 12)

    def _outcomes(self, v: int, further: tuple[Arc, ...]) -> dict[frozenset[int], int] | None:
        if further not in self._tables:
            self._tables[further] = Outcomes(self._routes.counter, (*self._arcs, *further), self._limit)
        try:
            return self._tables[further].of(v)
        except (TooManyOutcomes, OverBudget):
            return None

    def _order(self, draw: int) -> list[int]:
        """Of x's component alone, in which the case is decided."""
        while len(self._orders) <= draw:
            self._orders.append(
                nth_order([self._tally], Random(len(self._orders)).randrange(self._tally.count))
            )
            checkpoint(self)
        return self._orders[draw]

    @cached_property
    def _tally(self) -> Tally:
        counter = self._routes.counter
        return counter.tallies(self._arcs)[counter.component_of[self._routes.x]]

    def _given(self, further: list[Arc]) -> int:
        key = tuple(further)
        if key not in self._sizes:
            self._sizes[key] = self._routes.counter.count([*self._arcs, *further])
        return self._sizes[key]


def _entropy(sizes: Sequence[int]) -> float:
    """By shares: the logarithms of two huge counts would differ by their rounding."""
    total = sum(sizes)
    return fsum(share * -log2(share) for size in sizes if (share := size / total))
