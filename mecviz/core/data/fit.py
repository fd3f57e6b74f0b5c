"""How well a class fits measurements: a test of each independence that it claims, and its likelihood."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice
from math import comb, inf
from typing import NamedTuple

from mecviz.core.data.claims import all_claims
from mecviz.core.data.columns import Data
from mecviz.core.data.sample import Sample
from mecviz.core.known import KnownClass
from mecviz.core.marked import Node, Pair
from mecviz.core.questions.independence import Relation, independences
from mecviz.errors import MecvizError, TooHard
from mecviz.graphs.basics import children_of
from mecviz.graphs.chordal import some_order
from mecviz.graphs.essential import directed_by
from mecviz.pausing import Resumable, resumed
from mecviz.statistics import scores
from mecviz.statistics.linear import Collinear

LEVEL = 0.01  # the chance that a right class has any claim rejected, at most
NEAREST = 25  # the nodes among which a quick check looks for claims
_QUICK_WORK = 2_000_000  # roughly in arithmetic operations, on top of one pass over the table


class Claim(NamedTuple):
    """An independence that every DAG of the class implies, and its test.

    Attributes
    ----------
    a, b : node
        Two nodes with no edge between them.
    given : frozenset of nodes
        A minimal set that d-separates them.
    correlation : float
        Their partial correlation in the data, which the class says is 0. For a category of more than two
        levels it is Cramér's V, which has no sign.
    p : float
        Its two-sided p-value: in a linear model with normal noise, or by Wilks' test with categories.
    """

    a: Node
    b: Node
    given: frozenset[Node]
    correlation: float
    p: float


class Tests(NamedTuple):
    claims: tuple[Claim, ...]  # lowest p first
    rejected: tuple[Claim, ...]  # the first few of those
    fewest_rows: int  # of any test; each has the rows that are complete in its own columns
    problems: tuple[str, ...]  # why claims that have their columns could not be tested
    approximate: frozenset[Claim]  # those about two categories, given numbers


def absent(nodes: Iterable[Node], data: Data) -> tuple[Node, ...]:
    """The nodes that have no column, and so count as unmeasured."""
    return tuple(node for node in nodes if not data.has(node))


class ClassFit:
    """A class beside data. Knowledge has no bearing on it. Keep it: its work goes on after a pause.

    With `around`, it is a quick check, which tests the claims nearest to those nodes up to a fixed amount
    of work. On a small graph that is all of them.
    """

    def __init__(self, known: KnownClass, data: Data, around: Iterable[Node] | None = None) -> None:
        self.known, self.data = known, data
        self.absent = absent(known.cpdag.nodes, data)
        self._around = None if around is None else known.cpdag.vertices(around)
        self._paused: dict[str, Resumable[Tests]] = {}

    @cached_property
    def claimed(self) -> int:
        """The number of independences that the class claims, tested or not."""
        return comb(len(self.known.cpdag.nodes), 2) - self.known.cpdag.edge_count

    @cached_property
    def tests(self) -> Tests:
        """Raises TooHard if the pairs of measured nodes outnumber the budget, unless the check is quick."""
        return resumed(self._paused, "tests", self._testing)

    @property
    def untested(self) -> int:
        """The number of claims that were not tested."""
        return self.claimed - len(self.tests.claims)

    def has_many_levels(self, claim: Claim) -> bool:
        """Say whether the claim's `correlation` is Cramér's V."""
        return any(len(self.data.levels(node)) > 2 for node in (claim.a, claim.b))

    def rejection(self, a: Node, b: Node, given: Iterable[Node]) -> Claim | None:
        """This claim, if it is one of those that are rejected."""
        pair, held = {a, b}, frozenset(given)
        return next((c for c in self.tests.rejected if {c.a, c.b} == pair and c.given == held), None)

    @cached_property
    def sample(self) -> Sample:
        """The rows that are complete in all the nodes whose columns count as numbers."""
        return self.data.complete([node for node in self.known.cpdag.nodes if self._is_numeric(node)])

    @cached_property
    def log_likelihood(self) -> float | None:
        """Of `sample`, at its maximum. None unless all nodes count as numbers, and there is a maximum."""
        cpdag = self.known.cpdag
        if not all(map(self._is_numeric, cpdag.nodes)) or not self.sample.rows:
            return None
        dag = directed_by(some_order(cpdag.counter.trees), cpdag.parents, cpdag.neighbours)
        try:
            return scores.log_likelihood(scores.standardised(list(self.sample.columns.values())), dag)
        except Collinear:
            return None

    @property
    def edges(self) -> list[Pair]:
        """Those of the class whose stability can be told."""
        cpdag, measured = self.known.cpdag, self.sample.titles
        return [(a, b) for a, b in (*cpdag.directed, *cpdag.undirected) if a in measured and b in measured]

    def _is_usable(self, node: Node) -> bool:
        if not self.data.has(node):
            return False
        try:
            self.data.column(node)
        except MecvizError:
            return False
        return True

    def _is_numeric(self, node: Node) -> bool:
        return self._is_usable(node) and len(self.data.levels(node)) <= 2

    def _testing(self) -> Resumable[Tests]:
        cpdag, data = self.known.cpdag, self.data
        among = self._vertices()
        summed = self._sum_once([cpdag.nodes[v] for v in among])
        work_left = inf if self._around is None else _QUICK_WORK + data.rows * len(among)
        claims, fewest_rows = [], data.rows
        problems: dict[str, None] = {}
        approximate = set()
        # A quick check wants the nearest pairs first, and few of them.
        for relation in (all_claims if self._around is None else independences)(self.known, among):
            yield
            work_left -= len(cpdag.nodes) + cpdag.edge_count  # finding the set to give
            if work_left < 0:
                break
            a, b, given = relation.a, relation.b, relation.given
            if not all(map(data.has, given)):
                continue
            try:
                sample = data.complete([a, b, *given])
                work = _work(relation, summed, sample)
                if work > work_left:
                    continue
                work_left -= work
                claim = Claim(a, b, frozenset(given), *sample.association(a, b, given))
            except MecvizError as problem:
                problems[str(problem)] = None
                continue
            claims.append(claim)
            fewest_rows = min(fewest_rows, sample.rows)
            if sample.is_approximate(a, b, given):
                approximate.add(claim)
        claims.sort(key=lambda claim: (claim.p, -abs(claim.correlation), cpdag.vertices(claim[:2])))
        rejected = tuple(claims[: _holm(claims)])
        return Tests(tuple(claims), rejected, fewest_rows, tuple(problems), frozenset(approximate))

    def _vertices(self) -> list[int]:
        """Those whose pairs are tested."""
        cpdag = self.known.cpdag
        if self._around is not None:
            measured = (v for v in self._by_distance(self._around) if self._is_usable(cpdag.nodes[v]))
            return list(islice(measured, NEAREST))
        among = [v for v, node in enumerate(cpdag.nodes) if self.data.has(node)]
        if comb(len(among), 2) > self.known.budget:
            raise TooHard(
                f"The {len(among):,} nodes that have a column make too many pairs to test "
                f"within the budget of {self.known.budget:,} states."
            )
        return among

    def _by_distance(self, starts: list[int]) -> Iterator[int]:
        """All the vertices, nearest first."""
        cpdag, queue = self.known.cpdag, list(starts)
        children, unseen = children_of(cpdag.parents), set(range(len(cpdag.nodes))).difference(starts)
        for v in queue:
            yield v
            fresh = unseen & (cpdag.parents[v] | children[v] | cpdag.neighbours[v])
            unseen -= fresh
            queue += sorted(fresh)
        yield from sorted(unseen)

    def _sum_once(self, nodes: list[Node]) -> set[Node]:
        """The columns with no gaps, after one pass over them, which serves all the tests among them."""
        whole = [node for node in nodes if self._is_numeric(node) and not self.data.complete([node]).gaps]
        self.data.complete(whole).moments()
        return set(whole)


def _work(relation: Relation, summed: set[Node], sample: Sample) -> int:
    """Estimate what a test takes: a Cholesky factor, and a pass over the rows unless kept sums will do."""
    nodes = [relation.a, relation.b, *relation.given]
    width = sum(max(1, len(sample.levels.get(node, ())) - 1) for node in nodes)
    is_summed = summed.issuperset(nodes) and not any(map(sample.is_category, nodes))
    return width**3 + (0 if is_summed else sample.rows * width)


def _holm(claims: Sequence[Claim]) -> int:
    """How many of the claims, which have the lowest p first, fail together (Holm, 1979)."""
    for rank, claim in enumerate(claims):
        if claim.p > LEVEL / (len(claims) - rank):
            return rank
    return len(claims)
