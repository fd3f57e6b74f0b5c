"""The result of an experiment on one node: what moves, the step that it makes, and recording a real one.

Setting a node moves its descendants and nothing else. So a neighbour that moves is a child, and one that
stays is a parent.
"""

from collections.abc import Collection, Iterable
from typing import NamedTuple, assert_never

from mecviz.core.cpdag import Cpdag
from mecviz.core.known import KnownClass
from mecviz.core.marked import Node, Pair
from mecviz.core.reasons import named, why_compelled
from mecviz.core.steps import Origin, Step
from mecviz.effects.paths import reach
from mecviz.errors import MecvizError
from mecviz.graphs.basics import children_of
from mecviz.pausing import checkpoint
from mecviz.text import arrow, braces, isolated, listed


class Recording(NamedTuple):
    known: KnownClass  # with the step added last
    step: Step
    moved: tuple[Node, ...]  # all that this result says must have changed, be they neighbours or not
    dropped: tuple[Step, ...]  # the earlier steps that gave way, each with just the arrows that it lost
    warning: str  # about nodes further off that disagree, or ""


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
    known: KnownClass, node: Node, changed: object, unchanged: object = None, overrule: bool = False
) -> Recording:
    """Add the result of a real experiment.

    Parameters
    ----------
    known : KnownClass
    node : node
        The one that was set.
    changed : node or nodes
        Those that changed. Any neighbour that is not among them stayed.
    unchanged : node or nodes, optional
        Nodes further off that were seen to stay. By default there are none if `changed` keeps to the
        neighbours, and otherwise they are all the rest.
    overrule : bool
        Drop the steps that contradict the result, as `overruling` does, in place of refusing it.

    Returns
    -------
    Recording

    Raises
    ------
    MecvizError
        If no DAG allows the result. The message has the arrows that clash, and why.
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
    if reason := _why_impossible(cpdag, v, near - seen_moving):
        raise MecvizError(
            f"No DAG of the class allows that result. A neighbour that changes is an effect of "
            f"{isolated(node)}, and one that stays is a cause, but {reason}."
        )
    parents = cpdag.names(near - seen_moving)
    step, moved = outcome_step(cpdag, node, parents, Origin.RECORDED), moved_by(cpdag, node, parents)
    after, dropped = overruling(known, step) if overrule else (_with_step(known, known.steps, step), ())
    expected = set(cpdag.vertices(moved))
    warning = _disagreement(node, cpdag.names(seen_moving - expected), cpdag.names(seen_staying & expected))
    return Recording(after, step, moved, dropped, warning)


def overruling(known: KnownClass, step: Step) -> tuple[KnownClass, tuple[Step, ...]]:
    """The value with a recorded step added, and the steps that gave way to it.

    Simulated and supposed experiments give way first, and go whole. Assumptions lose only the arrows that
    they must, the latest first. Nothing that is dropped could have been kept beside the rest.

    Raises MecvizError if the step contradicts other recorded results.
    """
    steps = known.steps
    if not known.with_steps([*steps, step]).conflict:
        return known.with_steps([*steps, step]), ()
    kept = {i: old for i, old in enumerate(steps) if _rank(old) == _FACT}
    _with_step(known, kept.values(), step)

    def fits(further: Step) -> bool:
        checkpoint()
        return not known.with_steps([*kept.values(), step, further]).conflict

    lost = {}
    for i in sorted(set(range(len(steps))).difference(kept), key=lambda i: (_rank(steps[i]), i)):
        old = steps[i]
        if fits(old):
            kept[i] = old
        elif old.is_experiment:
            lost[i] = old
        else:
            arcs: tuple[Pair, ...] = ()
            pending = [old.arcs]
            while pending:  # by halves, since a long file seldom has many wrong arrows
                some = pending.pop()
                if fits(old._replace(arcs=arcs + some)):
                    arcs += some
                elif len(some) > 1:
                    pending += [some[len(some) // 2 :], some[: len(some) // 2]]
            held = set(arcs)
            lost[i] = old._replace(arcs=tuple(pair for pair in old.arcs if pair not in held))
            if arcs:
                kept[i] = old._replace(arcs=arcs)
    return known.with_steps([*(kept[i] for i in sorted(kept)), step]), tuple(lost[i] for i in sorted(lost))


_FACT, _BELIEF, _MADE_UP = range(3)


def _rank(step: Step) -> int:
    match step.origin:
        case Origin.RECORDED:
            return _FACT
        case Origin.ASSUMED | Origin.BATCH | Origin.DRAWN:
            return _BELIEF
        case Origin.SIMULATED | Origin.SUPPOSED:
            return _MADE_UP
        case _:
            assert_never(step.origin)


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


def _with_step(known: KnownClass, steps: Iterable[Step], step: Step) -> KnownClass:
    """These steps and then one more, which is possible on its own. A clash is explained."""
    before = known.with_steps(steps)
    after = known.with_steps([*before.steps, step])
    if not after.conflict:
        return after
    if before.conflict:
        before.remaining()
    cpdag = known.cpdag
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
