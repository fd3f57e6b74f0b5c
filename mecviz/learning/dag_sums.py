"""The sum of the weights of all DAGs, by inclusion and exclusion over their roots (Tian and He, UAI 2009).

Where weights pass the range of a float they are Decimals. Logarithms would not do: on many or very precise
rows they are so large that the alternating sums would cancel what digits they have left. With the weights
themselves few digits are lost, since no term is larger than the sum that it is in.
"""

from collections.abc import Callable, Iterator
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, localcontext
from math import exp, floor, fsum, log
from operator import add
from typing import Any, NamedTuple, TypeVar

from mecviz.graphs.basics import members
from mecviz.learning.problem import Report
from mecviz.learning.subsets import over_subsets, supersets
from mecviz.pausing import Resumable

Result = TypeVar("Result")
Weight = Any  # all floats, which are several times quicker, or all Decimals

_ARITHMETIC = Context(prec=19, Emin=MIN_EMIN, Emax=MAX_EMAX)  # 19 digits fit one machine word
_LEAST_EXPONENT = MIN_EMIN // 16  # so that a product over all the nodes stays in range
_LEAST_FLOAT_TOTAL = 1e-250  # beside a total above this, whatever underflows is negligible
_FLOAT_DIGITS = 15
_NEGLIGIBLE = 10**13  # a term that is this many times smaller than another is left out
_FEW_NODES = 7  # for whose subsets it is quicker to take every term than to look for negligible ones
_TERMS_A_STEP = 30_000


class DagSums(NamedTuple):
    """Each node's weights are relative to its largest. `log_total` has the true scale."""

    families: list[list[Weight]]  # each node's family table of weights
    within: list[list[Weight]]  # for each node and set, the weight of all its parent sets within that set
    completions: list[Weight]  # for each set, the weight of all acyclic ways to give the other nodes parents
    log_total: float


def with_wide_range(steps: Resumable[Result]) -> Resumable[Result]:
    """Run a generator that works with weights. The caller's own Decimals keep their context in between."""
    while True:
        with localcontext(_ARITHMETIC):
            try:
                next(steps)
            except StopIteration as end:
                result: Result = end.value
                return result
        yield


def dag_sums(log_weights: list[list[float]], report: Report) -> Resumable[DagSums]:
    """Sum over the DAGs, given each node's family table. It must run `with_wide_range`."""
    families, within = yield from _node_weights(log_weights, exp)
    if _weight_of_one_order(within) < _LEAST_FLOAT_TOTAL:
        families, within = yield from _node_weights(log_weights, _decimal_exp)

    everything = len(within[0]) - 1
    completions: list[Weight] = [0] * everything + [1]
    done, next_pause = 0, 0
    for placed in reversed(range(everything)):
        # At least one of the others has all its parents in `placed`. The term for none of them is still 0.
        factors, least = next_roots(within, completions, placed)
        completions[placed] = -_pruned_sum(completions, placed, factors, least)
        done += 2 ** (everything ^ placed).bit_count()
        if done > next_pause:
            report(done / 3 ** len(within))
            next_pause = done + _TERMS_A_STEP
            yield
    log_total = fsum(map(max, log_weights)) + float(Decimal(completions[0]).ln())
    return DagSums(families, within, completions, log_total)


def next_roots(
    within: list[list[Weight]], completions: list[Weight], placed: int
) -> tuple[dict[int, Weight], Weight]:
    """Find the other nodes that may well have all their parents in `placed`, likeliest first.

    Each comes with the weight of those parent sets. The second result is the size of a negligible term.
    """
    others = members((len(completions) - 1) ^ placed)
    terms = {v: within[v][placed] * completions[placed | 1 << v] for v in others}
    least = abs(max(terms.values())) / _NEGLIGIBLE
    likeliest_first = sorted(terms, key=terms.__getitem__, reverse=True)
    return {v: within[v][placed] for v in likeliest_first if terms[v] > least}, least


def alternating_sum(terms: list[Weight], factors: list[Weight]) -> Weight:
    """Sum, over the subsets of the factors, the subset's term times minus each of its factors."""
    for factor in reversed(factors):
        terms = less_second_half(terms, factor)
    return terms[0]


def less_second_half(terms: list[Weight], factor: Weight) -> list[Weight]:
    """Take one step of `alternating_sum`: that for the last factor."""
    half = len(terms) // 2
    return [terms[i] - factor * terms[half + i] for i in range(half)]


def added(first: list[Weight], second: list[Weight]) -> Iterator[Weight]:
    return map(add, first, second)


def _pruned_sum(completions: list[Weight], placed: int, factors: dict[int, Weight], least: Weight) -> Weight:
    """Work out the alternating sum over the sets of next roots, less those with a negligible term.

    Neighbours are hardly ever both roots. A set and all its supersets add up to no more than its own term.
    """
    total = 0
    while len(factors) > _FEW_NODES:
        v, factor = factors.popitem()
        with_v, least_with_v = placed | 1 << v, least / factor
        beside_v = {
            u: other for u, other in factors.items() if other * completions[with_v | 1 << u] > least_with_v
        }
        total -= factor * _pruned_sum(completions, with_v, beside_v, least_with_v)
    terms = [completions[nodes] for nodes in supersets(placed, factors)]
    return total + alternating_sum(terms, list(factors.values()))


def _node_weights(
    log_weights: list[list[float]], exponential: Callable[[float], Weight]
) -> Resumable[tuple[list[list[Weight]], list[list[Weight]]]]:
    families, within = [], []
    for v, table in enumerate(log_weights):
        yield
        largest = max(table)
        families.append([exponential(log_weight - largest) for log_weight in table])
        yield
        within.append(over_subsets(families[v], v, added))
    return families, within


def _weight_of_one_order(within: list[list[float]]) -> float:
    """Bound the total from below, by the DAGs that follow one greedy order."""
    placed, weight = 0, 1.0
    for _ in within:
        factor, v = max((sums[placed], v) for v, sums in enumerate(within) if not placed >> v & 1)
        placed, weight = placed | 1 << v, weight * factor
    return weight


def _decimal_exp(log_weight: float) -> Decimal:
    """Raise e to a power, to the digits of a float. `Decimal.exp` is many times slower."""
    power = log_weight / log(10)
    if power < _LEAST_EXPONENT:
        return Decimal(0)
    digits = round(10 ** (power - floor(power) + _FLOAT_DIGITS))
    return Decimal(digits).scaleb(floor(power) - _FLOAT_DIGITS)
