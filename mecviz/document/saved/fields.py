"""The saved fields of a `Document`, beside its graph and its knowledge.

Each says here, once, how it is written, how it is read, and what becomes of it when nodes are renamed or
deleted. To add one, give `Document` the attribute and add a line to `FIELDS`.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Generic, TypeVar

from mecviz.core.marked import Node
from mecviz.document.document import (
    PART_KINDS,
    PREDICTIONS,
    QUESTION_KINDS,
    WHOLE,
    Asked,
    Challenge,
    DataSource,
    Document,
    Exercise,
    Layout,
    Learned,
    Part,
    PlanRequest,
    Simulation,
    Truth,
)
from mecviz.document.saved import source_keys, truth_keys
from mecviz.document.saved.strict_json import JsonObject, each_once
from mecviz.errors import MecvizError, as_whole_number

Value = TypeVar("Value")
Clique = tuple[Node, ...]
NewNames = Mapping[Node, Node]  # for each node that outlasts an edit, its name afterwards


@dataclass(frozen=True)
class Field(ABC, Generic[Value]):
    name: str  # of the attribute of `Document`

    def write(self, value: Value, document: Document) -> dict[str, Any]:
        """Its keys in the JSON. A link leaves out those that are empty, so `read` must do without them."""
        return {self.name: value}

    @abstractmethod
    def read(self, keys: JsonObject, document: Document) -> Value:
        """`document` has the graph, the knowledge, and the fields that are listed before this one."""

    @abstractmethod
    def follow(self, value: Value, names: NewNames) -> Value:
        """With its nodes renamed, and without those that are gone."""


class WithoutNodes(Field[Value]):
    def follow(self, value: Value, names: NewNames) -> Value:
        return value


class Text(WithoutNodes[str]):
    def read(self, keys: JsonObject, document: Document) -> str:
        return keys.text(self.name, "")


class Flag(WithoutNodes[bool]):
    def read(self, keys: JsonObject, document: Document) -> bool:
        return bool(keys.take(self.name, bool, False))


class NodeList(Field[tuple[Node, ...]]):
    def read(self, keys: JsonObject, document: Document) -> tuple[Node, ...]:
        return keys.nodes(self.name)

    def follow(self, value: tuple[Node, ...], names: NewNames) -> tuple[Node, ...]:
        return _followed(value, names)


class Positions(Field[Layout]):
    """The whole graph's layout on screen takes the place of the source's, once there is one."""

    def write(self, value: Layout, document: Document) -> dict[str, Any]:
        return {"positions": _rows(document.placed)}

    def read(self, keys: JsonObject, document: Document) -> Layout:
        return keys.positions()

    def follow(self, value: Layout, names: NewNames) -> Layout:
        return _followed_keys(value, names)


class Layouts(Field[Mapping[Part, Layout]]):
    def write(self, value: Mapping[Part, Layout], document: Document) -> dict[str, Any]:
        parts = [part._asdict() | {"positions": _rows(value[part])} for part in value if part != WHOLE]
        return {"laid_out": WHOLE in value, "parts": parts}

    def read(self, keys: JsonObject, document: Document) -> Mapping[Part, Layout]:
        kinds = [kind for kind in PART_KINDS if kind != WHOLE.kind]
        parts, layouts = [], []
        for part in keys.inner_list("parts"):
            with part:
                parts.append(Part(part.choice("kind", kinds), part.nodes("nodes")))
                layouts.append(part.positions())
        if keys.take("laid_out", bool, False):
            parts.append(WHOLE)
            layouts.append(dict(document.positions))
        return dict(zip(each_once(parts, "parts"), layouts, strict=True))

    def follow(self, value: Mapping[Part, Layout], names: NewNames) -> Mapping[Part, Layout]:
        return {
            Part(part.kind, _followed(part.nodes, names)): _followed_keys(layout, names)
            for part, layout in value.items()
            if _all_stay(part.nodes, names)
        }


class ChosenTruth(Field[Truth | None]):
    def write(self, value: Truth | None, document: Document) -> dict[str, Any]:
        return {"truth": truth_keys.write(value, document)}

    def read(self, keys: JsonObject, document: Document) -> Truth | None:
        return truth_keys.read(keys.inner("truth"), document)

    def follow(self, value: Truth | None, names: NewNames) -> Truth | None:
        return _followed_truth(value, names)


class ChallengeField(Field[Challenge | None]):
    def write(self, value: Challenge | None, document: Document) -> dict[str, Any]:
        return {self.name: value and value._asdict() | {"truth": truth_keys.write(value.truth, document)}}

    def read(self, keys: JsonObject, document: Document) -> Challenge | None:
        challenge = keys.inner(self.name)
        if challenge is None:
            return None
        if document.fault or not document.chosen_truth:
            raise MecvizError('a "challenge" needs a "truth" and a class.')
        with challenge:
            over = challenge.take("over", bool, False) or not all(s.is_experiment for s in document.steps)
            truth = truth_keys.read(challenge.inner("truth"), document)
            return Challenge(truth, challenge.nodes("excluded"), over)

    def follow(self, value: Challenge | None, names: NewNames) -> Challenge | None:
        if value is None:
            return None
        return Challenge(_followed_truth(value.truth, names), _followed(value.excluded, names), value.over)


class QuestionField(Field[Asked | None]):
    def write(self, value: Asked | None, document: Document) -> dict[str, Any]:
        return {self.name: value and value._asdict()}

    def read(self, keys: JsonObject, document: Document) -> Asked | None:
        question = keys.inner(self.name)
        if question is None:
            return None
        with question:
            kind = question.choice("kind", QUESTION_KINDS)
            pair, given = question.nodes("pair"), question.nodes("given")
        if len(pair) > 2 or not set(pair).isdisjoint(given):
            raise MecvizError('a "question" has a pair of nodes, and names no node twice.')
        return Asked(kind, pair, given)

    def follow(self, value: Asked | None, names: NewNames) -> Asked | None:
        if value is None or not _all_stay(value.pair, names):
            return None
        return Asked(value.kind, _followed(value.pair, names), _followed(value.given, names))


class SourceField(WithoutNodes[DataSource | None]):
    """Its columns follow a new name in `editing.renamed`, which knows what the data has."""

    def write(self, value: DataSource | None, document: Document) -> dict[str, Any]:
        return {self.name: source_keys.write(value)}

    def read(self, keys: JsonObject, document: Document) -> DataSource | None:
        return source_keys.read(keys.inner(self.name))


class LearnedField(WithoutNodes[Learned | None]):
    def write(self, value: Learned | None, document: Document) -> dict[str, Any]:
        return {self.name: value and value._asdict() | {"source": source_keys.write(value.source)}}

    def read(self, keys: JsonObject, document: Document) -> Learned | None:
        learned = keys.inner(self.name)
        if learned is None:
            return None
        with learned:
            rows, penalty = as_whole_number(learned.take("rows", int), '"rows"', 1), learned.amount("penalty")
            if penalty == 0:
                raise MecvizError('"penalty" must be above 0.')
            greedy, rival = learned.take("greedy", bool, False), learned.take("rival", bool, False)
            return Learned(rows, greedy, penalty or 1.0, source_keys.read(learned.inner("source")), rival)


class SimulationField(WithoutNodes[Simulation | None]):
    def write(self, value: Simulation | None, document: Document) -> dict[str, Any]:
        return {self.name: value and value._asdict()}

    def read(self, keys: JsonObject, document: Document) -> Simulation | None:
        simulation = keys.inner(self.name)
        if simulation is None:
            return None
        with simulation:
            return Simulation(
                as_whole_number(simulation.take("rows", int), '"rows"', 1), simulation.take("seed", int)
            )


class Costs(Field[Mapping[Node, float]]):
    def write(self, value: Mapping[Node, float], document: Document) -> dict[str, Any]:
        return {self.name: [[node, float(cost)] for node, cost in value.items()]}

    def read(self, keys: JsonObject, document: Document) -> Mapping[Node, float]:
        costs = {node: cost for node, (cost,) in keys.numbers_by_node(self.name, 1).items()}
        if any(cost < 0 for cost in costs.values()):
            raise MecvizError('"costs" cannot be below 0.')
        return costs

    def follow(self, value: Mapping[Node, float], names: NewNames) -> Mapping[Node, float]:
        return _followed_keys(value, names)


class ExerciseField(WithoutNodes[Exercise | None]):
    def write(self, value: Exercise | None, document: Document) -> dict[str, Any]:
        return {self.name: value and value._asdict()}

    def read(self, keys: JsonObject, document: Document) -> Exercise | None:
        exercise = keys.inner(self.name)
        if exercise is None:
            return None
        with exercise:
            return Exercise(exercise.text("prompt"), exercise.choice("predict", PREDICTIONS))


class PlanField(WithoutNodes[PlanRequest | None]):
    def write(self, value: PlanRequest | None, document: Document) -> dict[str, Any]:
        if value is None:
            return {self.name: None}
        return {self.name: value._asdict() | {"spend": None if value.spend is None else float(value.spend)}}

    def read(self, keys: JsonObject, document: Document) -> PlanRequest | None:
        plan = keys.inner(self.name)
        if plan is None:
            return None
        with plan:
            together, shown = plan.take("together", bool, False), plan.take("shown", bool, False)
            return PlanRequest(plan.amount("spend"), together, shown)


class Roots(Field[tuple[Clique, ...]]):
    def read(self, keys: JsonObject, document: Document) -> tuple[Clique, ...]:
        cliques = keys.take(self.name, list, [])
        if not all(isinstance(clique, list) and clique for clique in cliques):
            raise MecvizError('each of the "roots" must be a list of nodes.')
        return each_once((each_once(map(keys.node, clique), self.name) for clique in cliques), self.name)

    def follow(self, value: tuple[Clique, ...], names: NewNames) -> tuple[Clique, ...]:
        return tuple(_followed(clique, names) for clique in value if _all_stay(clique, names))


FIELDS: tuple[Field[Any], ...] = (
    Text("title"),
    Text("note"),
    Flag("edited"),
    Positions("positions"),
    Layouts("layouts"),
    ChosenTruth("chosen_truth"),
    NodeList("excluded"),
    ChallengeField("challenge"),
    QuestionField("question"),
    NodeList("unmeasured"),
    LearnedField("learned"),
    SimulationField("simulation"),
    Costs("costs"),
    ExerciseField("exercise"),
    PlanField("plan"),
    Roots("roots"),
    Flag("in_columns"),
    SourceField("source"),
)


def write(document: Document) -> dict[str, Any]:
    keys: dict[str, Any] = {}
    for field in FIELDS:
        keys |= field.write(getattr(document, field.name), document)
    return keys


def read(keys: JsonObject, document: Document) -> Document:
    for field in FIELDS:
        document = replace(document, **{field.name: field.read(keys, document)})
    return document


def follow(document: Document, names: NewNames) -> Document:
    return replace(
        document, **{field.name: field.follow(getattr(document, field.name), names) for field in FIELDS}
    )


def _rows(layout: Layout) -> list[list[Any]]:
    return [[node, float(x), float(y)] for node, (x, y) in layout.items()]


def _all_stay(nodes: Iterable[Node], names: NewNames) -> bool:
    return all(node in names for node in nodes)


def _followed(nodes: Iterable[Node], names: NewNames) -> tuple[Node, ...]:
    return tuple(names[node] for node in nodes if node in names)


def _followed_keys(by_node: Mapping[Node, Value], names: NewNames) -> Mapping[Node, Value]:
    return {names[node]: value for node, value in by_node.items() if node in names}


def _followed_truth(truth: Truth | None, names: NewNames) -> Truth | None:
    """A DAG cannot lose an edge and stay the truth. Of a uniform draw the seed stays, to draw another."""
    if truth is None:
        return None
    if all(_all_stay(pair, names) for pair in truth.arrows):
        return truth._replace(arrows=tuple((names[a], names[b]) for a, b in truth.arrows))
    return None if truth.seed is None else Truth((), truth.seed, hidden=True)
