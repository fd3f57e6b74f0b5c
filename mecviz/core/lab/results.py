"""The result of an experiment: what moves, the step that it makes, and recording a real one.

Setting a node moves its descendants and nothing else. So a neighbour that moves is a child, and one that
stays is a parent.
"""

from collections.abc import Collection, Iterable
from typing import NamedTuple, assert_never

from mecviz.core.cpdag import Cpdag
from mecviz.core.knowledge.precedence import reconciled
from mecviz.core.knowledge.rules import ArrowRule, Names, Rule
from mecviz.core.known import KnownClass
from mecviz.core.marked import Node, Pair
from mecviz.core.reasons import named, why_compelled
from mecviz.core.steps import Origin, Step
from mecviz.effects.paths import reach
from mecviz.errors import MecvizError
from mecviz.graphs.basics import children_of
from mecviz.text import arrow, braces, isolated, listed


class ImpossibleResult(MecvizError):
    """No DAG of the class allows a result. Another class may, so `step` keeps what was seen."""

    def __init__(self, message: str, arrows: tuple[Pair, ...] = (), step: Step | None = None) -> None:
        super().__init__(message)
        self.arrows, self.step = arrows, step


class Recording(NamedTuple):
    known: KnownClass  # with the step added last
    step: Step
    moved: tuple[Node, ...]  # all that this result says must have changed, be they neighbours or not
    dropped: tuple[Step, ...]  # the earlier steps that gave way, each with just the arrows that it lost
    warning: str  # the caution, and any nodes further off that disagree


def neighbours(cpdag: Cpdag, node: Node) -> tuple[Node, ...]:
    """All nodes that share an edge with this one, directed or not."""
    v = cpdag.vertex(node)
    return cpdag.names(u for u in range(len(cpdag.nodes)) if cpdag.adjacent(u, v))


def moved_by(cpdag: Cpdag, node: Node, parents: Iterable[Node]) -> tuple[Node, ...]:
    """The node's descendants, which are the same in all DAGs where it has these parents."""
    v, above = cpdag.vertex(node), set(cpdag.vertices(parents))
    # A chordless path that starts with an arrow is directed all the way. Past the node's own component, a
    # compelled arrow reaches all of the next one.
    nearby = reach(cpdag.neighbours, [v], above) - above
    return cpdag.names(reach(children_of(cpdag.parents), nearby) - {v})


def outcome_step(cpdag: Cpdag, node: Node, parents: Iterable[Node], origin: Origin) -> Step:
    """The step for the outcome in which the node has just these parents, its compelled ones included.

    Raises MecvizError, with the reason, if no DAG of the class has that outcome.
    """
    v, above = cpdag.vertex(node), set(cpdag.vertices(parents))
    if reason := _why_impossible(cpdag, v, above):
        names = braces(cpdag.names(above))
        raise MecvizError(f"In no DAG does {isolated(cpdag.nodes[v])} have the parents {names}: {reason}.")
    arcs = tuple(cpdag.pair((u, v) if u in above else (v, u)) for u in sorted(cpdag.neighbours[v]))
    return Step(origin, arcs, targets=(cpdag.nodes[v],))


def record(
    known: KnownClass,
    node: Node,
    changed: object,
    unchanged: object = None,
    overrule: bool = False,
    caution: str = "",
) -> Recording:
    """Add the result of a real experiment. Any neighbour that is not among `changed` stayed.

    `unchanged` names nodes further off that were seen to stay. By default there are none if `changed` keeps
    to the neighbours, and otherwise they are all the rest. With `overrule`, steps that contradict the result
    give way, unless they are recorded too. Otherwise MecvizError gives the arrows that clash, and why.
    """
    cpdag = known.cpdag
    v = cpdag.vertex(node)
    node, near = cpdag.nodes[v], set(cpdag.vertices(neighbours(cpdag, node)))
    seen_moving, seen_staying = (
        set(cpdag.vertices(cpdag.one_or_several(each))) for each in (changed, unchanged)
    )
    if both := seen_moving & seen_staying:
        raise MecvizError(f"{listed(cpdag.names(both))} cannot have both changed and stayed.")
    seen_moving.discard(v)
    if unchanged is None and not seen_moving <= near:
        seen_staying = set(range(len(cpdag.nodes))) - seen_moving
    parents, effects = cpdag.names(near - seen_moving), cpdag.names(near & seen_moving)
    seen = result_rules(node, parents, effects)
    if reason := _why_impossible(cpdag, v, near - seen_moving):
        raise ImpossibleResult(
            f"No DAG of the class allows that result. A neighbour that changes is an effect of "
            f"{isolated(node)}, and one that stays is a cause, but {reason}.",
            (*((parent, node) for parent in parents), *((node, effect) for effect in effects)),
            Step(Origin.RECORDED, (), targets=(node,), rules=seen, warning=caution),
        )
    moved = moved_by(cpdag, node, parents)
    expected = set(cpdag.vertices(moved))
    warning = _disagreement(node, cpdag.names(seen_moving - expected), cpdag.names(seen_staying & expected))
    step = outcome_step(cpdag, node, parents, Origin.RECORDED)._replace(
        rules=seen, warning=f"{caution} {warning}".strip()
    )
    return _added(known, step, moved, overrule)


def record_arrows(
    known: KnownClass, targets: Collection[int], arrows: Iterable[Pair], overrule: bool = False
) -> Recording:
    """Add the result of a real experiment, given as the arrows that it showed. They need not be all."""
    cpdag, arcs = known.cpdag, sorted({known.cpdag.arc(a, b) for a, b in arrows})
    names = cpdag.names(targets)
    label = f"do({listed(names, 4)})"
    if not arcs:
        raise MecvizError(f"Give at least one arrow that {label} showed.")
    for u, v in arcs:
        if (u in targets) == (v in targets):
            why = "both its ends were set, so neither could follow" if u in targets else "neither end was set"
            raise MecvizError(f"{label} cannot show {arrow(cpdag.pair((u, v)))}: {why}.")
    rules = tuple(
        rule
        for t in sorted(targets)
        for rule in result_rules(
            cpdag.nodes[t],
            cpdag.names(u for u, v in arcs if v == t),
            cpdag.names(v for u, v in arcs if u == t),
        )
    )
    told = tuple(cpdag.pair((u, v)) for u, v in arcs if u not in cpdag.parents[v])
    step = Step(Origin.RECORDED, told, targets=names, rules=rules)
    if (alone := known.with_steps([step])).conflict:
        raise ImpossibleResult(
            f"No DAG of the class allows that result: {alone.contradiction}.",
            tuple(map(cpdag.pair, arcs)),
            step._replace(arcs=()),
        )
    return _added(known, step, (), overrule)


def _added(known: KnownClass, step: Step, moved: tuple[Node, ...], overrule: bool) -> Recording:
    firm = [old for old in known.steps if old.origin is Origin.RECORDED or not overrule]
    _refuse_a_clash(known.with_steps(firm), step)
    after, dropped = reconciled(known.with_steps([*known.steps, step]))
    return Recording(after, step, moved, dropped, step.warning)


def lone_target(cpdag: Cpdag, targets: Collection[int]) -> Node:
    """Refuse to read a result on several targets off the nodes that changed."""
    if len(targets) > 1:
        raise MecvizError(
            "With several targets, the neighbours that changed do not tell the arrows: a cause of one target "
            'can change through another. Give the arrows that the experiment showed, as arrows="a -> b".'
        )
    return cpdag.names(targets)[0]


def result_rules(node: Node, causes: Names, effects: Names) -> tuple[Rule, ...]:
    """State a result. It tells which way each edge at the node points, and not that the edge is there."""
    rules = ArrowRule("forbidden", (node,), causes), ArrowRule("forbidden", effects, (node,))
    return tuple(rule for rule in rules if rule.tails and rule.heads)


def open_edges(cpdag: Cpdag, step: Step) -> list[Pair]:
    """Find the undirected edges at an experiment's targets that it says nothing of."""
    told = set(map(frozenset, (*step.arcs, *step.overruled, *step.taken_back)))
    targets = cpdag.vertices(step.targets)
    edges = (cpdag.pair((v, u)) for v in targets for u in sorted(cpdag.neighbours[v]) if u not in targets)
    return [edge for edge in edges if frozenset(edge) not in told]


def _source(step: Step) -> str:
    match step.origin:
        case Origin.ASSUMED:
            return "assumed"
        case Origin.BATCH | Origin.DRAWN:
            return f"from {isolated(step.label)}"
        case Origin.SIMULATED | Origin.SUPPOSED | Origin.RECORDED:
            return f"{step.origin} for do({listed(step.targets, 4)})"
        case _:
            assert_never(step.origin)


def _why_impossible(cpdag: Cpdag, v: int, parents: Collection[int]) -> str:
    """Why no DAG of the class gives v just these parents, or ""."""
    pair = cpdag.pair
    if stranger := [u for u in sorted(parents) if not cpdag.adjacent(u, v)]:
        return f"there is no edge between {listed(pair((stranger[0], v)))}"
    reversed_arcs = [(u, v) for u in sorted(cpdag.parents[v]) if u not in parents]
    reversed_arcs += [(v, u) for u in sorted(parents) if v in cpdag.parents[u]]
    if reversed_arcs:
        arc = reversed_arcs[0]
        return f"every DAG has {arrow(pair(arc))}, because {why_compelled(cpdag, *arc)}"
    free = cpdag.neighbours[v].intersection(parents)
    for a in sorted(free):
        if apart := free - cpdag.neighbours[a] - {a}:
            b = min(apart)
            return (
                f"{arrow(pair((a, v)))} and {arrow(pair((b, v)))} would make a new v-structure, "
                f"since {listed(pair((a, b)))} share no edge"
            )
    return ""


def _refuse_a_clash(before: KnownClass, step: Step) -> None:
    """Raise MecvizError if no DAG has both the knowledge and this step, which is possible on its own."""
    after = before.with_steps([*before.steps, step])
    if not after.conflict:
        return
    if before.conflict:
        before.remaining()
    cpdag = before.cpdag
    sources = {pair: _source(old) for old in reversed(before.steps) for pair in old.arcs}
    new = [pair for pair in after.conflict if pair not in sources]
    old = [f"{arrow(pair)} ({sources[pair]})" for pair in after.conflict if pair in sources]
    # The clash is minimal, so its other arrows can hold, and they turn this one round.
    u, v = cpdag.arc(*new[-1])
    others = cpdag.free_arcs(pair for pair in after.conflict if pair != new[-1])
    firing = cpdag.counter.closure(others, frozenset((u, v))).firings.get((v, u))
    why = f": {named(cpdag, firing)}" if firing else ""
    raise MecvizError(
        f"That result gives {listed(map(arrow, new))}, which no DAG has with {listed(old)}{why}."
    )


def _disagreement(node: Node, surprising: tuple[Node, ...], missing: tuple[Node, ...]) -> str:
    faults = []
    if surprising:
        faults.append(f"{listed(surprising)} should not have changed")
    if missing:
        faults.append(f"{listed(missing)} should have changed too")
    if not faults:
        return ""
    return (
        f"By what its neighbours did when {isolated(node)} was set, {', and '.join(faults)}. "
        "A change may have been misjudged, the experiment may have acted on other nodes too, "
        "or the graph may be wrong."
    )
