"""Choose the single targets that tell most for a given cost.

An experiment never tells more for coming after others. So what it would have added earlier bounds what it
adds now, and only the leaders need scoring again. The search first takes the most bits for the cost at each
step. While all figures are exact and its work lasts, it then tries whatever else those bounds leave open.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from math import inf
from typing import NamedTuple

from mecviz.experiments.joint import PieceChances, Shapes, TooMuchWork
from mecviz.experiments.scores import TargetScore
from mecviz.pausing import checkpoint

BUDGETS_FOR_A_PLAN = 300  # past these, the greedy plan is refused
BUDGETS_FOR_A_BETTER_PLAN = 5
MOST_ESTIMATED = 24  # targets that are scored again for one step, where scores are estimates
TOLERANCE = 1e-9  # in bits
WORK_OF_A_SORT, WORK_OF_A_SORTED_TARGET = 20, 3  # with the test of one segment as the unit


class Choice(NamedTuple):
    targets: tuple[int, ...]
    bits: float
    estimated: bool


@dataclass
class _PartialPlan:
    """Stands for the plans that begin with `choice`, and go on with some keys of `bounds`."""

    choice: Choice
    money: int
    bounds: dict[int, float]  # on the bits that each would add
    earlier: PieceChances  # without the last target
    pieces: PieceChances | None = None
    scored: dict[int, bool] = field(default_factory=dict)  # whose bounds are their gains; True if estimated


class Spending:
    """Searches by branch and bound. `scores` has each allowed target's own score."""

    def __init__(
        self, shapes: Shapes, start: PieceChances, scores: Mapping[int, TargetScore], costs: Mapping[int, int]
    ) -> None:
        self._shapes, self._start, self._scores, self._costs = shapes, start, scores, costs
        self._met_estimates = False

    def best(self, money: int) -> tuple[Choice, bool]:
        """Return the best choice found, and whether none is better. Raises TooMuchWork."""
        shapes, nothing = self._shapes, Choice((), 0.0, False)
        bounds = self._affordable({v: score.bits for v, score in self._scores.items()}, money)
        scored = {v: self._scores[v].outcomes is None for v in bounds}
        self._met_estimates = any(scored.values())
        # By bits for the cost, a cheap target can shut out a dear one that is better on its own.
        lone = max((Choice((v,), bounds[v], scored[v]) for v in bounds), key=_bits, default=nothing)
        stack = [_PartialPlan(nothing, money, bounds, self._start, self._start, scored)]
        while branch := self._next(stack[-1]):
            stack.append(branch)
            if branch.bounds and shapes.work > BUDGETS_FOR_A_PLAN * shapes.limit:
                raise TooMuchWork
        best = max(stack[-1].choice, lone, key=_bits)
        most_work = shapes.work + BUDGETS_FOR_A_BETTER_PLAN * shapes.limit
        while stack:
            last = stack[-1]
            if shapes.work > most_work or self._met_estimates:
                return best, False
            if self._most(last) > best.bits + TOLERANCE and (branch := self._next(last)):
                stack.append(branch)
                if branch.choice.bits > best.bits + TOLERANCE and not branch.choice.estimated:
                    best = branch.choice
            else:
                stack.pop()
        return best, not self._met_estimates

    def _next(self, branch: _PartialPlan) -> _PartialPlan | None:
        """Split off the plans that go on with the target of most bits for its cost."""
        bounds, scored = branch.bounds, branch.scored
        if not bounds:
            return None
        if branch.pieces is None:
            branch.pieces = branch.earlier.after(branch.choice.targets[-1], self._shapes.limit)
        leader = None
        for v in self._by_worth(bounds):
            if leader is not None and self._worth(bounds, v) <= self._worth(bounds, leader):
                break
            if v not in scored:
                bounds[v], scored[v] = branch.pieces.gain(v)
                self._met_estimates |= scored[v]
                self._shapes.work += len(branch.pieces.chances)
            if not bounds[v]:
                del bounds[v]
            elif leader is None or self._worth(bounds, v) > self._worth(bounds, leader):
                leader = v
            if leader is not None and scored[v] and sum(scored.values()) >= MOST_ESTIMATED:
                break
        if leader is None:
            return None
        targets, bits, estimated = branch.choice
        choice = Choice((*targets, leader), bits + bounds.pop(leader), estimated or scored[leader])
        money = branch.money - self._costs[leader]
        return _PartialPlan(choice, money, self._affordable(bounds, money), branch.pieces)

    def _most(self, branch: _PartialPlan) -> float:
        """Bound the bits of the branch's plans, as if a part of a target could be bought."""
        bits, money = branch.choice.bits, branch.money
        for v in self._by_worth(branch.bounds):
            if self._costs[v] > money:
                return bits + branch.bounds[v] * (money / self._costs[v])
            bits, money = bits + branch.bounds[v], money - self._costs[v]
        return bits

    def _affordable(self, bounds: Mapping[int, float], money: int) -> dict[int, float]:
        return {v: bits for v, bits in bounds.items() if bits and self._costs[v] <= money}

    def _worth(self, bounds: Mapping[int, float], v: int) -> tuple[float, float]:
        """Rank by bits for the cost, then by bits. Rounding keeps equal ones equal on every host."""
        bits = round(bounds[v], 10)
        return bits * (1 / self._costs[v]) if self._costs[v] else inf, bits

    def _by_worth(self, bounds: Mapping[int, float]) -> list[int]:
        checkpoint()
        self._shapes.work += WORK_OF_A_SORT + WORK_OF_A_SORTED_TARGET * len(bounds)
        return sorted(bounds, key=lambda v: self._worth(bounds, v), reverse=True)


def _bits(choice: Choice) -> float:
    return round(choice.bits, 10)
