"""Plan several experiments by their nodes' names, all before any result is known."""

from collections.abc import Mapping
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from math import lcm, log2
from numbers import Real
from typing import NamedTuple

from mecviz.core.cpdag import Cpdag
from mecviz.core.known import KnownClass
from mecviz.core.marked import Node
from mecviz.counting.budget import DEFAULT_BUDGET
from mecviz.errors import MecvizError, TooHard
from mecviz.experiments.joint import MeanLeft, Piece, PieceChances, Shapes, TooMuchWork
from mecviz.experiments.ranking import Ranking
from mecviz.experiments.spending import Choice, Spending
from mecviz.experiments.sure_plans import Design, Undecided
from mecviz.graphs.basics import Vertices, components
from mecviz.text import counted, linked

MOST_COST = 10**15
DIGITS = 15  # of a cost; any further ones are a float's rounding


class Left(NamedTuple):
    """Holds the mean number of DAGs left. An estimate tends to be low: it can miss rare outcomes."""

    dags: Fraction
    estimated: bool


class ExperimentPlan:
    """Holds experiments that are fixed in advance. `plan` makes one.

    `bits` is the mean information gained, and is `estimated` if it comes from seeded draws. A `sure` plan
    finds the DAG, whichever that is. A plan is `proven` if none is better at what was asked for: a lower
    cost; with `together`, fewer experiments; with `spend`, more bits.
    """

    def __init__(self, planner: "_Planner", design: Design, partial: Choice | None = None) -> None:
        """`partial` has the bits of a plan that is not sure."""
        self._planner, self._targets = planner, design.experiments
        self.experiments = tuple(frozenset(planner.known.cpdag.names(each)) for each in design.experiments)
        self.costs = tuple(planner.in_money(planner.cost_of([each])) for each in design.experiments)
        self.cost = planner.in_money(planner.cost_of(design.experiments))
        everything = log2(planner.known.count())
        self.bits = everything if partial is None else min(partial.bits, everything)
        self.estimated = partial is not None and partial.estimated
        self.sure, self.proven = partial is None, design.proven
        self._left: dict[int, Left] = {}

    def left_after(self, experiments: int) -> Left:
        """Work out the mean DAGs left after the first so many experiments. Raises TooHard."""
        if experiments not in self._left:
            if self.sure and experiments >= len(self._targets):
                return Left(Fraction(1), estimated=False)
            self._left[experiments] = self._planner.left_after(self._targets[:experiments])
        return self._left[experiments]


def plan(
    known: KnownClass,
    spend: object = None,
    costs: object = None,
    exclude: object = (),
    together: bool = False,
) -> ExperimentPlan:
    """Choose several experiments at once.

    The plan is sure to find the DAG, or gets the most information for `spend`. A node costs 1 unless `costs`
    says otherwise. `together` allows several targets in an experiment: a sure plan then has the fewest
    experiments instead of the lowest cost. With `spend` the targets stay the same, since setting them at
    once never tells more, and they are put into few experiments.
    """
    cpdag = known.cpdag
    if together not in (True, False):
        raise MecvizError(f"Expected together to be True or False, not {together!r}.")
    excluded = frozenset(cpdag.vertices(cpdag.one_or_several(exclude)))
    money = None if spend is None else _amount(spend, "The amount to spend")
    planner = _Planner(known, _costs_by_vertex(cpdag, costs), excluded)
    with known.working():
        return planner.sure(together) if money is None else planner.for_money(money, together)


def checked_costs(cpdag: Cpdag, costs: object) -> dict[Node, float]:
    """Return costs as plain numbers under the class's own names, in node order. Raises MecvizError."""
    amounts = sorted(_costs_by_vertex(cpdag, costs).items())
    return {cpdag.nodes[v]: _plain(amount) for v, amount in amounts}


def _costs_by_vertex(cpdag: Cpdag, costs: object) -> dict[int, Fraction]:
    if costs is None:
        return {}
    if not hasattr(costs, "items"):  # a pandas Series will do
        raise MecvizError(f"Expected the costs as a dict such as {{'a': 2}}, not {costs!r}.")
    return {cpdag.vertex(node): _amount(cost, f"The cost of {node}") for node, cost in costs.items()}


def _amount(value: object, what: str) -> Fraction:
    """Read the decimal that was meant, so that 0.1 and 0.2 can be had for 0.3."""
    if isinstance(value, Real | Decimal) and not isinstance(value, bool):
        with suppress(OverflowError, ValueError):
            if 0 <= (number := float(value)) <= MOST_COST:
                return Fraction(f"{number:.{DIGITS}g}")
    raise MecvizError(f"{what} must be a number from 0 to 10¹⁵, not {value!r}.")


def _plain(amount: Fraction) -> float:
    return amount.numerator if amount.denominator == 1 else float(amount)


class _Planner:
    """Makes plans. Inside it, costs are whole numbers of one small unit."""

    def __init__(self, known: KnownClass, costs: Mapping[int, Fraction], excluded: Vertices) -> None:
        known.remaining()
        self.known, self._excluded = known, excluded
        self._undecided = Undecided(known.cpdag.counter, known.arcs)
        self._units = lcm(*(cost.denominator for cost in costs.values()))  # in a cost of 1
        self._costs = {v: int(costs.get(v, 1) * self._units) for v in self._undecided.vertices}
        self._shapes = Shapes(max(known.budget, DEFAULT_BUDGET))

    def cost_of(self, experiments: list[Vertices]) -> int:
        return sum(self._costs[v] for targets in experiments for v in targets)

    def in_money(self, units: int) -> float:
        return units if self._units == 1 else _plain(Fraction(units, self._units))

    def sure(self, together: bool) -> ExperimentPlan:
        if edge := self._undecided.edge_within(self._excluded):
            raise MecvizError(
                f"No plan is sure to find the DAG: both ends of {linked(self.known.cpdag.pair(edge), '—')} "
                "are excluded. Allow one of them, or say how much to spend."
            )
        search = self._undecided.fewest if together else self._undecided.cheapest
        return ExperimentPlan(self, search(self._costs, self._excluded, self.known.budget))

    def for_money(self, money: Fraction, together: bool) -> ExperimentPlan:
        undecided, units = self._undecided, int(money * self._units)
        cover = None
        if not undecided.edge_within(self._excluded):
            cover = undecided.cheapest(self._costs, self._excluded, self.known.budget).experiments
        if cover is not None and self.cost_of(cover) <= units:
            targets, choice, proven = [v for (v,) in cover], None, True
        else:
            choice, proven = self._most_telling(units)
            targets = list(choice.targets)
            if not undecided.edge_within(undecided.vertices.difference(targets)):
                choice, proven = None, True
        experiments = undecided.packed(targets) if together else [frozenset([v]) for v in targets]
        return ExperimentPlan(self, Design(experiments, proven), choice)

    def left_after(self, experiments: list[Vertices]) -> Left:
        mean = MeanLeft(self._shapes.limit)
        try:
            with self.known.working():
                return Left(mean.of(self._pieces, experiments), mean.estimated)
        except TooMuchWork:
            raise self._too_hard("The DAGs that these experiments leave cannot be estimated") from None

    def _most_telling(self, units: int) -> tuple[Choice, bool]:
        known = self.known
        ranking = Ranking(known.cpdag.counter, known.arcs, self._excluded, known.budget)
        ranking.finish()
        allowed = {v: score for v, score in ranking.scores().items() if v in self._undecided.vertices}
        scores = {v: score for v, score in allowed.items() if score}
        start = PieceChances(dict.fromkeys(self._pieces, 1.0))
        try:
            choice, proven = Spending(self._shapes, start, scores, self._costs).best(units)
        except TooMuchWork:
            raise self._too_hard(
                "Spend less, or ask for a sure plan. So many experiments cannot be scored together"
            ) from None
        return choice, proven and len(scores) == len(allowed)

    @cached_property
    def _pieces(self) -> list[Piece]:
        known, undecided = self.known, self._undecided
        parts = components(undecided.adjacent, undecided.vertices)
        return [self._shapes.piece(known.cpdag.neighbours, known.arcs, part) for part in parts]

    def _too_hard(self, problem: str) -> TooHard:
        cpdag = self.known.cpdag
        clique = max((tree.cliques[tree.root] for tree in cpdag.counter.trees), key=len)
        k = len({v for arc in self.known.arcs if clique.issuperset(arc) for v in arc})
        return TooHard(
            f"{problem} within the budget of {counted(self.known.budget, 'state')}.", cpdag.names(clique), k
        )
