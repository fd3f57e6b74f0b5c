"""Which DAG answers experiments, as knowledge changes and challenges begin and end."""

from collections.abc import Iterable
from dataclasses import replace
from random import Random

from mecviz.core.known import KnownClass
from mecviz.core.lab.interventions import as_member
from mecviz.core.marked import Pair
from mecviz.core.steps import Origin, Step, arrows_from
from mecviz.document.document import Challenge, Document, Truth
from mecviz.errors import as_whole_number

REDRAWN = (
    "The truth that answered simulations contradicts a recorded result, so a hidden draw takes its place."
)


def uniform_draw(known: KnownClass, seed: int) -> Truth:
    seed = as_whole_number(seed, "The seed")
    return Truth(known.nth_dag(Random(seed).randrange(known.remaining())), seed, hidden=True)


def with_truth(document: Document, arrows: Iterable[Pair] = (), seed: int | None = None) -> Document:
    """With this DAG as the truth, or with a hidden draw from `seed`."""
    if document.fault:
        graph = document.graph
        named = tuple(graph.pair((graph.vertex(a), graph.vertex(b))) for a, b in arrows)
        truth = Truth(named) if seed is None else Truth((), as_whole_number(seed, "The seed"), hidden=True)
    elif seed is None:
        truth = Truth(as_member(document.known.cpdag, arrows))
    else:
        truth = uniform_draw(document.known, seed)
    return replace(without_challenge(document), chosen_truth=truth)


def contradicts_records(truth: Truth | None, steps: Iterable[Step]) -> bool:
    recorded = arrows_from(steps, Origin.RECORDED)
    return bool(truth and recorded and not recorded.issubset(truth.arrows))


def yielding_to_records(document: Document) -> Document:
    """A truth is made up. Where a real result contradicts it, a draw from the DAGs left takes its place."""
    truth = document.truth
    if not truth or not contradicts_records(truth, document.steps):
        return document
    known = document.known
    if known.conflict:
        known = known.with_steps(step for step in known.steps if step.origin is Origin.RECORDED)
    if known.conflict:
        return document
    return replace(document, chosen_truth=uniform_draw(known, truth.seed or 0))


def mistaken(steps: Iterable[Step], truth: Truth) -> list[Step]:
    """The simulated experiments for which a wrong outcome was accepted."""
    arrows = set(truth.arrows)
    return [step for step in steps if step.origin is Origin.SIMULATED and not arrows.issuperset(step.arcs)]


def describe(document: Document) -> str:
    """Which DAG answers experiments, in a few words."""
    truth = document.truth
    if not truth or truth.hidden:
        return "a hidden, uniform draw"
    if truth.seed is not None:
        return "a uniform draw"
    if not truth.from_drawing:
        return "the DAG that was given"
    if not document.edited:
        return "the DAG that was loaded"
    return "the DAG from before the edit" if document.chosen_truth else "the DAG as drawn"


def with_default(document: Document, truth: Truth) -> Document:
    """With a truth where there was none, be it behind a challenge."""
    if without_challenge(document).truth:
        return document
    if document.challenge:
        return replace(document, challenge=document.challenge._replace(truth=truth))
    return replace(document, chosen_truth=truth)


def revealed(document: Document) -> Document:
    return replace(
        document, chosen_truth=document.chosen_truth and document.chosen_truth._replace(hidden=False)
    )


def with_challenge(document: Document, puzzle: Truth | None) -> Document:
    plain = without_challenge(document)
    return replace(
        plain, chosen_truth=puzzle, excluded=(), challenge=Challenge(plain.chosen_truth, plain.excluded)
    )


def without_challenge(document: Document) -> Document:
    if not (aside := document.challenge):
        return document
    return replace(document, chosen_truth=aside.truth, excluded=aside.excluded, challenge=None)


def challenge_over(document: Document) -> Document:
    return replace(document, challenge=document.challenge and document.challenge._replace(over=True))


def same_puzzle(one: Document, other: Document) -> bool:
    if not (one.challenge and one.truth and other.challenge and other.truth):
        return False
    return one.graph is other.graph and set(one.truth.arrows) == set(other.truth.arrows)


def with_knowledge(document: Document, known: KnownClass) -> Document:
    """Anything but a move ends a challenge. Its DAG stays the truth if it has answered an experiment."""
    changed, before = replace(document, class_or_fault=known), document.steps
    if not (document.in_challenge and document.truth):
        return yielding_to_records(changed)
    arrows = set(document.truth.arrows)
    if known.steps[: len(before)] == before and all(
        step.origin is Origin.SIMULATED and len(step.targets) == 1 and arrows.issuperset(step.arcs)
        for step in known.steps[len(before) :]
    ):
        return changed
    answered = set(document.known.knowledge) & set(known.knowledge)
    return yielding_to_records(challenge_over(changed) if answered else without_challenge(changed))


def adopting(document: Document, value: Document) -> Document:
    """With the knowledge of another value of the same class. A truth, costs or the like set here stay."""
    document = replace(
        document,
        costs=document.costs or value.costs,
        unmeasured=document.unmeasured or value.unmeasured,
        simulation=document.simulation or value.simulation,
    )
    if same_puzzle(document, value):
        return with_knowledge(document, value.known)
    plain = replace(without_challenge(document), class_or_fault=value.known)
    if value.challenge:
        playing = with_challenge(plain, value.truth)
        return playing if value.in_challenge else challenge_over(playing)
    truth, excluded = plain.chosen_truth or value.chosen_truth, plain.excluded or value.excluded
    return yielding_to_records(replace(plain, chosen_truth=truth, excluded=excluded))
