"""Put plans and results into words, for Python and the explorer alike."""

from collections.abc import Collection, Iterable
from math import log2

from mecviz.core.cpdag import Cpdag
from mecviz.core.known import KnownClass
from mecviz.core.lab.plans import ExperimentPlan, Left
from mecviz.core.marked import Node
from mecviz.core.steps import caption
from mecviz.text import counted, listed, short

FIXED_IN_ADVANCE = (
    "In a plan fixed in advance, no result can guide the next target. One at a time can take fewer."
)


def do(cpdag: Cpdag, targets: Iterable[Node], most: int = 4) -> str:
    return f"do({listed(cpdag.names(cpdag.vertices(targets)), most)})"


def amount(cost: float) -> str:
    return f"{cost:,.15g}"


def dags_left(left: Left | None) -> str:
    """Write the mean number of DAGs left, or "?" for None, which was too hard to find."""
    if left is None:
        return "?"
    figure = f"{float(left.dags):.1f}".removesuffix(".0") if left.dags < 1000 else short(round(left.dags), 6)
    return f"≈ {figure}" if left.estimated else figure


def plan_verdict(
    known: KnownClass, plan: ExperimentPlan, spend: float | None, together: bool, proviso: str = ""
) -> tuple[str, str]:
    """Say what the plan achieves, and whether any does better. A learned class comes with a `proviso`."""
    if known.count() == 1:
        verdict, detail = _why_no_plan(known, is_learned=bool(proviso))
        return verdict, f"{detail} {proviso}".strip()
    verdict, detail = _what_it_achieves(known, plan, spend, together)
    if made_up := [caption(step) for step in known.steps if step.is_made_up]:
        detail = f"{detail} It builds on {listed(made_up, 3)}, which no real experiment has shown.".strip()
    return verdict, f"{detail} {proviso}".strip()


def _why_no_plan(known: KnownClass, is_learned: bool) -> tuple[str, str]:
    """One DAG is left. Say what that rests on."""
    real = [step for step in known.steps if not step.is_made_up]
    if known.with_steps(real).count() != 1:
        return (
            "One DAG is left, but only by results that were made up.",
            "Real experiments are still needed. Remove the simulated or supposed steps to plan them.",
        )
    recorded = [step for step in real if step.is_experiment]
    provisos = {
        "this class is right": is_learned,
        "your assumptions hold": known.with_steps(recorded).count() != 1,
    }
    condition = listed(words for words, applies in provisos.items() if applies)
    opening = f"If {condition}, no" if condition else "No"
    return f"{opening} {'further ' if recorded else ''}experiment is needed.", "One DAG is left."


def _what_it_achieves(
    known: KnownClass, plan: ExperimentPlan, spend: float | None, together: bool
) -> tuple[str, str]:
    if not plan.experiments:
        return f"No experiment that tells anything can be had for {amount(spend or 0)}.", ""
    several, experiments = len(plan.experiments) > 1, counted(len(plan.experiments), "experiment")
    cost = f"{'They cost' if several else 'It costs'} {amount(plan.cost)}."
    if not plan.sure:
        bits = f"{'about ' if plan.estimated else ''}{plan.bits:.{1 if plan.estimated else 2}f}"
        verdict = f"{experiments} {'tell' if several else 'tells'} {bits} of {log2(known.count()):.2f} bits"
        best = "No plan tells more for that." if plan.proven else "Another plan may tell more."
        return f"{verdict}, on average.", f"{cost} {best}"
    if spend is not None:
        best = ""
    elif together:
        best = "No fewer will do." if plan.proven else "Fewer may do."
    else:
        best = "No sure plan of single targets costs less." if plan.proven else "A cheaper plan may exist."
    return f"{experiments} {'are' if several else 'is'} sure to find the DAG.", f"{cost} {best}".strip()


def plan_limits(plan: ExperimentPlan) -> list[str]:
    if not plan.experiments:
        return []
    reach = (
        "Each undecided edge has just one end in some experiment."
        if plan.sure
        else "It may leave several DAGs. The mean takes all remaining DAGs as equally likely."
    )
    return [reach, FIXED_IN_ADVANCE] if len(plan.experiments) > 1 else [reach]


def why_it_tells(targets: Collection[Node]) -> str:
    if len(targets) == 1:
        return (
            f"Setting {listed(targets)} moves its effects and cannot move its causes, "
            "so each neighbour shows which it is."
        )
    return (
        "A node that is set stops following its causes, while its effects still follow it, "
        "so each edge with just one end among the targets shows its direction."
    )
