"""One experiment on several nodes: what it can show, and which nodes are best."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from functools import cached_property
from heapq import nlargest
from math import prod
from operator import itemgetter
from typing import NamedTuple

from mecviz.core.cpdag import Cpdag
from mecviz.core.known import KnownClass
from mecviz.core.lab.interventions import MOST_PREVIEWED, Advice, Ranked, check_criterion
from mecviz.core.marked import Node, Pair
from mecviz.counting.budget import DEFAULT_BUDGET
from mecviz.errors import MecvizError, TooHard, as_whole_number
from mecviz.experiments.joint import Piece, Shapes, TooMuchWork
from mecviz.experiments.sets.outcomes import Sizes, cut_by
from mecviz.experiments.sets.search import SetSearch
from mecviz.experiments.sure_plans import Undecided
from mecviz.graphs.basics import Arc, Vertices, components
from mecviz.pausing import checkpoint
from mecviz.text import braces, counted, listed

MOST_TARGETS = 50

Outcome = tuple[frozenset[Arc], int]  # arrows, and the DAGs that have them


def is_one_node(cpdag: Cpdag, names: object) -> bool:
    """Tell a node, which may be a tuple or a frozenset, from a collection of nodes."""
    return isinstance(names, str) or not isinstance(names, Iterable) or cpdag.find(names) is not None


def targets_of(cpdag: Cpdag, names: object) -> list[int]:
    """Number the targets of one experiment. A family of such sets is refused."""
    given = [names] if names is not None and is_one_node(cpdag, names) else cpdag.one_or_several(names)
    if not given:
        raise MecvizError("An experiment needs at least one target.")
    if not all(is_one_node(cpdag, name) for name in given):
        sets = (braces([name] if is_one_node(cpdag, name) else cpdag.one_or_several(name)) for name in given)
        raise MecvizError(
            f"A family of targets such as {listed(sets, 4)} is several experiments. Give them in turn, "
            "or give one list of nodes to set them together."
        )
    return cpdag.vertices(given)


def checked_size(cpdag: Cpdag, size: object) -> int:
    size = as_whole_number(size, "The number of targets", 1)
    if min(size, len(cpdag.counter.component_of)) > MOST_TARGETS:
        raise MecvizError(
            f"Up to {MOST_TARGETS} targets are chosen at once, not {size:,}. A plan can have any number."
        )
    return min(size, MOST_TARGETS)


@contextmanager
def drawing(known: KnownClass) -> Iterator[None]:
    """Work under the budget, and put into words that a piece is too large to draw DAGs from."""
    try:
        with known.working():
            yield
    except TooMuchWork:
        budget = counted(known.budget, "state")
        raise TooHard(
            f"The undecided edges are too many to score several targets within the budget of {budget}."
        ) from None


class BestExperiment(NamedTuple):
    """The experiment that `MEC.best_experiment` chose, with all remaining DAGs equally likely.

    Attributes
    ----------
    targets : tuple of nodes
        The nodes to set together. It is empty if no allowed experiment tells anything.
    expected : Fraction
        The mean number of DAGs left. An estimate of it tends to be low, since draws miss rare outcomes.
    bits : float
        The mean information gained.
    estimated : bool
        Whether seeded draws had a say. Another set may then be better, and the figures may be estimates.
    """

    targets: tuple[Node, ...]
    expected: Fraction
    bits: float
    estimated: bool


class RankedSet(NamedTuple):
    figures: Ranked  # its node is the tuple of the targets
    targets: tuple[Node, ...]
    error: float  # the standard error of its bits
    proven: bool  # no other set is better


class SetAdvice:
    """Answers for experiments on several nodes. Keep it: it holds the work that a pause would lose."""

    def __init__(self, known: KnownClass, excluded: Collection[int] = ()) -> None:
        known.remaining()
        self._known, self._excluded = known, frozenset(excluded)
        self._search = SetSearch(self._excluded)

    def best(self, size: object, by: str) -> RankedSet:
        """Choose at most `size` targets. A lone one is the first of the ranking."""
        check_criterion(by)
        known, size = self._known, checked_size(self._known.cpdag, size)
        if size == 1:
            rows = self._ranking.rows(by)
            first = [(row, error) for row, error in rows if row.outcomes != 1 and row.bits is not None][:1]
            for row, error in first:
                proven = all(each.outcomes for each, _ in rows)
                return RankedSet(row._replace(node=(row.node,)), (row.node,), error, proven)
        with drawing(known):
            targets, proven = self._search.best(self._pieces, size, by)
            score = self._search.score(self._pieces, targets)
        names = known.cpdag.names(targets)
        return RankedSet(Ranked(names, *score[:4]), names, score.error, proven)

    def outcomes(self, targets: Vertices) -> dict[frozenset[Pair], int]:
        """Count the DAGs for each way to direct the edges that have just one end among the targets."""
        known, cpdag = self._known, self._known.cpdag
        parts, how_many = self._by_piece(targets)
        if how_many is None or how_many > max(known.budget, DEFAULT_BUDGET):
            raise TooHard(
                f"An experiment on {listed(cpdag.names(targets))} has too many outcomes to list within "
                f"the budget of {counted(known.budget, 'state')}."
            )
        compelled = cut_by(targets, cpdag.arcs(cpdag.directed))
        found = self._joined(targets, parts, how_many)
        return {frozenset(map(cpdag.pair, arcs | compelled)): dags for arcs, dags in found}

    def likeliest(self, targets: Vertices) -> tuple[list[Outcome], int | None]:
        """List the largest outcomes, and say how many there are. With None, they are those of some draws."""
        parts, how_many = self._by_piece(targets)
        return self._joined(targets, parts, MOST_PREVIEWED), how_many

    @cached_property
    def _ranking(self) -> Advice:
        advice = Advice(self._known, self._excluded)
        advice.refine()
        return advice

    @cached_property
    def _pieces(self) -> list[Piece]:
        known, pieces = self._known, []
        undecided = Undecided(known.cpdag.counter, known.arcs)
        shapes = Shapes(max(known.budget, DEFAULT_BUDGET))
        for part in components(undecided.adjacent, undecided.vertices):
            checkpoint()
            pieces.append(shapes.piece(known.cpdag.neighbours, known.arcs, part))
        return pieces

    def _by_piece(self, targets: Vertices) -> tuple[dict[Piece, Sizes], int | None]:
        parts, all_listed = {}, True
        with drawing(self._known):
            for piece in self._pieces:
                if own := piece.places(targets):
                    outcomes = self._search.outcomes(piece.shape)
                    parts[piece] = outcomes.listed(own) or outcomes.drawn(own)
                    all_listed &= outcomes.listed(own) is not None
        return parts, prod(map(len, parts.values())) if all_listed else None

    def _joined(self, targets: Vertices, parts: dict[Piece, Sizes], most: int) -> list[Outcome]:
        """Take one outcome of each piece, in the `most` ways that leave the most DAGs."""
        elsewhere = self._known.count() // prod(piece.shape.count for piece in parts)
        found = [(cut_by(targets, self._known.closure().arcs), elsewhere)]
        for piece, outcomes in parts.items():
            largest = nlargest(most, outcomes.items(), key=itemgetter(1))
            own = [(piece.arcs(arcs), dags) for arcs, dags in largest]
            both = ((arcs | more, dags * times) for arcs, dags in found for more, times in own)
            found = nlargest(most, both, key=itemgetter(1))
        return found


def best_experiment(known: KnownClass, size: object, by: str, excluded: Collection[int]) -> BestExperiment:
    figures, targets, _, proven = SetAdvice(known, excluded).best(size, by)
    assert figures.expected is not None and figures.bits is not None
    return BestExperiment(targets, figures.expected, figures.bits, not (proven and figures.outcomes))
