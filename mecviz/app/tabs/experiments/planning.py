"""Plan: several experiments that are chosen together, with costs and exclusions."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from math import log
from typing import Any

from markupsafe import Markup

from mecviz.app.doubt import working
from mecviz.app.graph.assumptions import refuse_in_challenge
from mecviz.app.runtime.html import (
    action,
    button,
    cells,
    checkbox,
    does,
    dropdown,
    h,
    joined,
    link,
    more,
    table,
)
from mecviz.app.runtime.overlay import Overlay
from mecviz.app.runtime.session import Session
from mecviz.app.runtime.tab import Panel
from mecviz.app.tabs.experiments import running
from mecviz.app.tabs.experiments.bench.outcomes import gauge
from mecviz.app.tabs.experiments.view import PlanView, ask_of_the_plan, plan_request, turn_to
from mecviz.core.lab import plans, wording
from mecviz.core.lab.plans import ExperimentPlan, Left
from mecviz.core.marked import Node
from mecviz.document.learned.wording import proviso
from mecviz.errors import MecvizError, TooHard
from mecviz.pausing import Paused

GOALS = {"sure": "Sure to find the DAG", "spend": "Most for a cost of"}
FIRST_SPEND = 2
MOST_BADGES = 40
QUICK_EDGES = 300  # undirected ones; with more, each mean number of DAGs left can take seconds
MOST_SIMULATED = 200  # each becomes a step


def plan(session: Session, spend: Any, costs: Any, exclude: Any, together: bool) -> None:
    """The costs and the exclusions stay as they are where they are None."""
    refuse_in_challenge(session)
    cpdag, document = session.known.cpdag, session.document
    if costs is not None:
        document = replace(document, costs=_unusual(plans.checked_costs(cpdag, costs)))
    if exclude is not None:
        document = replace(document, excluded=cpdag.names(cpdag.vertices(cpdag.one_or_several(exclude))))
    if document != session.document:
        session.change(document)
    ask_of_the_plan(session, spend=spend, together=bool(together))
    PlanView.set(session, costs_shown=False)
    turn_to(session, "plan", targets=(), outcome=None, bench=None)
    session.say(" ".join(_verdict(session, present_plan(session))).strip())


def _verdict(session: Session, found: ExperimentPlan) -> tuple[str, str]:
    request, doubt = plan_request(session), working.ready(session)
    words = session.cached_for_knowledge("proviso", lambda: proviso(session.document, doubt), doubt)
    return wording.plan_verdict(session.known, found, request.spend, request.together, words)


def present_plan(session: Session) -> ExperimentPlan:
    request, document = plan_request(session), session.document
    asked = request.spend, document.costs, document.excluded, request.together
    return session.cached_for_knowledge("plan", lambda: plans.plan(session.known, *asked), asked)


def panel(session: Session) -> Panel:
    goal = _goal(session)
    costs = _costs(session) if PlanView.of(session).costs_shown else None
    try:
        found = present_plan(session)
    except MecvizError as refusal:
        return Panel(joined(goal, h("p.warning", str(refusal)), costs), _overlay(session, None))
    except Paused:  # the controls stay, so that there is a way on after Stop
        return Panel(joined(goal, h("p.faint", "The plan is not worked out yet."), costs), unfinished=True)
    verdict, detail = _verdict(session, found)
    top = joined(goal, h("p", h("b", verdict), f" {detail}"))
    if costs or not found.experiments:
        return Panel(joined(top, costs), _overlay(session, found))

    def versions() -> Iterator[Markup]:
        listed = min(len(found.experiments), session.view.rows) if _means_are_due(session) else 0
        lefts: list[Left | None] = session.cached("left by the plan", list, found)
        if len(lefts) < listed:
            yield joined(top, _experiments(session, found, lefts))
        while len(lefts) < listed:
            lefts.append(_left_after(found, len(lefts) + 1))
        yield joined(top, _experiments(session, found, lefts))

    return Panel(versions, _overlay(session, found))


def _means_are_due(session: Session) -> bool:
    return PlanView.of(session).means_wanted or sum(map(len, session.graph.neighbours)) <= 2 * QUICK_EDGES


def _left_after(found: ExperimentPlan, experiments: int) -> Left | None:
    with suppress(TooHard):
        return found.left_after(experiments)
    return None


def _goal(session: Session) -> Markup:
    view, request = PlanView.of(session), plan_request(session)
    return h(
        "div.bar.goal",
        dropdown(GOALS, "sure" if request.spend is None else "spend", aria_label="Goal", **does(pick_goal)),
        request.spend is not None and _amount_field(request.spend, "The amount to spend", does(set_spend)),
        checkbox("several targets at once", request.together, plan_together),
        link("Hide costs" if view.costs_shown else "Costs", show_costs, not view.costs_shown, classes="last"),
    )


def _amount_field(value: float, name: str, act: Mapping[str, Any]) -> Markup:
    shown = f"{float(value):.15g}"
    return h("input.number", type="number", min=0, step="any", value=shown, aria_label=name, **act)


def _experiments(session: Session, found: ExperimentPlan, lefts: list[Left | None]) -> Markup:
    cpdag, whole = session.known.cpdag, log(session.known.count())
    rows, is_due = [], _means_are_due(session)
    awaited = "…" if is_due else ""
    for i, targets in enumerate(found.experiments[: session.view.rows]):
        left = lefts[i] if i < len(lefts) else None
        share = (log(left.dags.numerator) - log(left.dags.denominator)) / whole if left else None
        name = link(
            wording.do(cpdag, targets),
            running.aim_at_set,
            cpdag.vertices(targets),
            title=wording.do(cpdag, targets, 40),
        )
        figure = wording.dags_left(left) if i < len(lefts) else awaited
        bar = share is not None and gauge(share)
        rows.append(h("tr", cells([f"{i + 1}. ", name], wording.amount(found.costs[i]), bar, figure)))
    several, too_many = len(found.experiments) > 1, len(found.experiments) > MOST_SIMULATED
    reach, *in_advance = wording.plan_limits(found)
    footnote = f"At most {MOST_SIMULATED} can be simulated at once." if too_many else ""
    means = (
        "DAGs left, on average" if is_due else h("span.wanted", link("Work out the DAGs left", want_means))
    )
    head = h("tr", h("th", "Experiment"), h("th", "Cost"), h("th", means, colspan=2))
    return joined(
        h(
            "div.scroll",
            h("table.plan", h("thead", head), h("tbody", rows)),
            more(session, len(found.experiments) - len(rows), "experiment"),
            h("p.faint.small", reach, footnote and f" {footnote}"),
        ),
        h(
            "div.bar.note",
            h("span.faint.small", in_advance),
            button("Simulate them" if several else "Simulate it", simulate_plan, disabled=too_many),
        ),
    )


def _costs(session: Session) -> Markup:
    graph, document = session.graph, session.document
    vertices = [v for v, near in enumerate(graph.neighbours) if near]
    rows = []
    for v in vertices[: session.view.rows]:
        node = graph.nodes[v]
        cost = _amount_field(document.costs.get(node, 1), f"The cost of {node}", does(set_cost, v))
        allowed = node not in document.excluded
        box = checkbox("", allowed, running.allow, v, aria_label=f"{node} can be manipulated")
        rows.append(h("tr", cells(str(node), cost, box)))
    listing = table(["Node", "Cost of setting it", "Allowed"], rows, classes="costs")
    return h("div.scroll", listing, more(session, len(vertices) - len(rows), "node"))


def _overlay(session: Session, found: ExperimentPlan | None) -> Overlay:
    graph = session.graph
    numbers: dict[int, list[str]] = {}
    for number, targets in enumerate(found.experiments if found else (), 1):
        for v in graph.vertices(targets):
            numbers.setdefault(v, []).append(str(number))
    on_show = islice(filter(session.on_show.vertices.__contains__, numbers), MOST_BADGES)
    excluded = graph.vertices(session.document.excluded)
    return Overlay(
        nodes=dict.fromkeys(numbers, "planned") | dict.fromkeys(excluded, "excluded"),
        badges={v: ", ".join(numbers[v]) for v in on_show},
        badge_legend="its experiment",
    )


def _unusual(costs: Mapping[Node, float]) -> dict[Node, float]:
    return {node: cost for node, cost in costs.items() if cost != 1}


def _read_amount(text: str, what: str) -> float:
    with suppress(ValueError):
        if 0 <= float(text) <= plans.MOST_COST:
            return float(text)
    raise MecvizError(f"{what} must be a number from 0 to 10¹⁵, not {text!r}.")


@action
def pick_goal(session: Session, goal: str) -> None:
    ask_of_the_plan(session, spend=None if goal == "sure" else FIRST_SPEND)


@action
def set_spend(session: Session, text: str) -> None:
    ask_of_the_plan(session, spend=_read_amount(text, "The amount to spend"))


@action
def plan_together(session: Session, together: bool) -> None:
    ask_of_the_plan(session, together=together)


@action
def want_means(session: Session) -> None:
    PlanView.set(session, means_wanted=True)


@action
def show_costs(session: Session, shown: bool) -> None:
    PlanView.set(session, costs_shown=shown)


@action
def set_cost(session: Session, v: int, text: str) -> None:
    node, document = session.graph.nodes[v], session.document
    cost = _read_amount(text, f"The cost of {node}")
    costs = plans.checked_costs(session.known.cpdag, {**document.costs, node: cost})
    session.change(replace(document, costs=_unusual(costs)))
    session.say(f"Setting {node} costs {wording.amount(cost)}.")


@action
def simulate_plan(session: Session) -> None:
    running.run_all(session, present_plan(session).experiments)
