"""The keys that hold the knowledge: its steps, and the budget that it is counted under."""

from dataclasses import replace
from typing import Any, get_args, get_type_hints

from mecviz.core.cpdag import Numbered
from mecviz.core.known import KnownClass
from mecviz.core.steps import Origin, Statement, Step
from mecviz.counting.budget import DEFAULT_BUDGET
from mecviz.document.document import Document
from mecviz.document.saved import rule_keys
from mecviz.document.saved.strict_json import JsonObject, each_once
from mecviz.errors import MecvizError, as_whole_number

_EFFECTS = get_args(get_type_hints(Statement)["effect"])


def write(document: Document) -> dict[str, Any]:
    budget = document.class_or_fault.budget
    return {
        "steps": list(map(_step_keys, document.class_or_fault.steps)),
        "declined": document.fault.declined if document.fault else (),
        "budget": None if budget == DEFAULT_BUDGET else budget,
    }


def _step_keys(step: Step) -> dict[str, Any]:
    optional = {
        "name": step.name,
        "statements": [statement._asdict() for statement in step.statements],
        "targets": step.targets,
        "rules": list(map(rule_keys.write, step.rules)),
        "taken_back": step.taken_back,
        "overruled": step.overruled,
        "warning": step.warning,
    }
    return {"origin": step.origin, "arcs": step.arcs} | {
        key: value for key, value in optional.items() if value
    }


def read(keys: JsonObject, document: Document) -> Document:
    """The document of a graph alone, with the knowledge added."""
    steps = tuple(_step(step, document.graph) for step in keys.inner_list("steps"))
    each_once((step.arcs[0] for step in steps if step.origin is Origin.ASSUMED), "steps")
    declined = keys.pairs("declined", [])
    budget = keys.take("budget", int, None)
    budget = DEFAULT_BUDGET if budget is None else as_whole_number(budget, '"budget"', 1)
    if document.fault:
        return replace(
            document, class_or_fault=document.fault._replace(steps=steps, declined=declined, budget=budget)
        )
    if declined:
        raise MecvizError('only a graph that needs mending has "declined" arrows.')
    return replace(document, class_or_fault=KnownClass(document.known.cpdag, steps, budget))


def _step(keys: JsonObject, graph: Numbered) -> Step:
    with keys:
        step = Step(
            origin=Origin(keys.choice("origin", Origin)),
            arcs=tuple(graph.edge(a, b) for a, b in keys.pairs("arcs")),
            name=keys.text("name", ""),
            statements=tuple(_statement(statement, graph) for statement in keys.inner_list("statements")),
            targets=keys.nodes("targets"),
            rules=tuple(map(rule_keys.read, keys.inner_list("rules"))),
            taken_back=keys.pairs("taken_back", []),
            overruled=tuple(graph.edge(a, b) for a, b in keys.pairs("overruled", [])),
            warning=keys.text("warning", ""),
        )
    if step.origin is Origin.ASSUMED and len(step.arcs) != 1:
        raise MecvizError("an assumption must have exactly one arc.")
    if step.rules and step.origin not in (Origin.BATCH, Origin.RECORDED):
        raise MecvizError('only a batch and a recorded result have "rules".')
    if (step.taken_back or step.overruled) and not step.rules:
        raise MecvizError('only a step with "rules" has arrows that are taken back or overruled.')
    if step.is_experiment and not step.targets:
        raise MecvizError("an experiment must have a target.")
    return step


def _statement(keys: JsonObject, graph: Numbered) -> Statement:
    with keys:
        text, effect = keys.text("text"), keys.choice("effect", _EFFECTS)
        return Statement(text, effect, tuple(graph.edge(a, b) for a, b in keys.pairs_as_drawn("arcs", [])))
