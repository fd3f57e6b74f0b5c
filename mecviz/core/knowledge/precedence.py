"""Which knowledge gives way, where no DAG has all of it."""

from collections.abc import Sequence
from typing import NamedTuple, assert_never

from mecviz.core.known import KnownClass
from mecviz.core.marked import Pair
from mecviz.core.steps import Origin, Step
from mecviz.pausing import checkpoint


class Reconciled(NamedTuple):
    known: KnownClass
    lost: tuple[Step, ...]  # the steps that gave way, each with just the arrows that it lost


class _Claim(NamedTuple):
    """Arrows of one step that stand or fall together."""

    step: int
    arcs: tuple[Pair, ...]


def reconciled(known: KnownClass) -> Reconciled:
    """Keep as much of the knowledge as leaves a DAG. Nothing gives way that could stand beside the rest.

    What was seen outranks what is drawn, that outranks what is assumed, and what is made up comes last. Among
    equals the earlier stays. A step with rules stays, and notes which of its arrows are overruled.
    """
    if not known.conflict:
        return Reconciled(known, ())
    fallen: list[set[Pair]] = [set() for _ in known.steps]
    for claim in _falling(known, _claims(known.steps)):
        fallen[claim.step].update(claim.arcs)
    kept, lost = [], []
    for step, gone in zip(known.steps, fallen, strict=True):
        if not gone:
            kept.append(step)
            continue
        standing = tuple(pair for pair in step.arcs if pair not in gone)
        overruled = tuple(pair for pair in step.arcs if pair in gone)
        lost.append(step._replace(arcs=overruled))
        if step.rules:
            kept.append(step._replace(arcs=standing, overruled=step.overruled + overruled))
        elif standing:
            kept.append(step._replace(arcs=standing))
    return Reconciled(known.with_steps(kept), tuple(lost))


def reinstated(known: KnownClass) -> KnownClass:
    """Bring back the overruled arrows of each step that nothing stands against any longer."""
    for i, step in enumerate(known.steps):
        if step.overruled:
            whole = step._replace(arcs=step.arcs + step.overruled, overruled=())
            trial = known.with_steps([*known.steps[:i], whole, *known.steps[i + 1 :]])
            known = known if trial.conflict else trial
    return known


def _rank(step: Step) -> int:
    match step.origin:
        case Origin.RECORDED:
            return 0
        case Origin.DRAWN:
            return 1
        case Origin.ASSUMED | Origin.BATCH:
            return 2
        case Origin.SIMULATED | Origin.SUPPOSED:
            return 3
        case _:
            assert_never(step.origin)


def _claims(steps: Sequence[Step]) -> list[_Claim]:
    """List them, the strongest first. An experiment's outcome stands whole or not at all."""
    claims = []
    for i, step in sorted(enumerate(steps), key=lambda numbered: _rank(numbered[1])):
        claims += [_Claim(i, step.arcs)] if step.is_experiment else [_Claim(i, (arc,)) for arc in step.arcs]
    return claims


def _falling(known: KnownClass, claims: list[_Claim]) -> list[_Claim]:
    """Find the claims that no DAG has with the stronger ones that stand.

    They are tried by halves, since a long file seldom has many wrong arrows.
    """
    standing: tuple[Pair, ...] = ()
    fallen, untried = [], [claims]
    while untried:
        checkpoint()
        some = untried.pop()
        arcs = standing + tuple(arc for claim in some for arc in claim.arcs)
        if not known.with_steps([Step(Origin.BATCH, arcs)]).conflict:
            standing = arcs
        elif len(some) > 1:
            untried += [some[len(some) // 2 :], some[: len(some) // 2]]
        else:
            fallen += some
    return fallen
