"""Find which class a graph stands for, or a witness that it stands for none."""

from collections.abc import Sequence

from mecviz.core.cpdag import Cpdag, Numbered
from mecviz.core.marked import Pair
from mecviz.counting.counter import Counter
from mecviz.errors import MecvizError
from mecviz.graphs.basics import Adjacency, Arc, NeighbourSets, directed_cycle
from mecviz.graphs.chordal import NotChordal, clique_trees, some_order
from mecviz.graphs.essential import Extender, compelled_parents, directed_by
from mecviz.text import arrow, isolated, linked, listed

LONGEST_CYCLE_SHOWN = 12


class InvalidGraph(MecvizError):
    """The graph stands for no class. `edges` is the witness."""

    def __init__(self, message: str, edges: Sequence[Pair] = ()) -> None:
        super().__init__(message)
        self.edges = tuple(edges)


def class_of(graph: Numbered) -> Cpdag:
    """Find the class of the DAGs that keep the graph's arrows and add no v-structure."""
    _check_simple(graph)
    try:
        counter = Counter(graph.neighbours)
    except NotChordal as failure:
        if not _has_chord(graph, failure.cycle):
            raise _chordless(graph, failure.cycle) from None
    else:
        if _is_essential(graph, counter):
            return Cpdag(graph, graph.parents, counter)
    dag = _extension(graph)
    compelled = compelled_parents(dag)
    neighbours = [dag[v] - compelled[v] for v in range(len(dag))]
    for v in range(len(dag)):
        for u in dag[v] - compelled[v]:
            neighbours[u].add(v)
    return Cpdag(graph, compelled, Counter(NeighbourSets(neighbours)))


def differences(graph: Numbered, cpdag: Cpdag) -> tuple[list[Arc], list[Arc]]:
    """List the graph's arrows that its class does not compel, and the compelled ones that it lacks."""
    if graph.parents is cpdag.parents:
        return [], []
    pairs = list(enumerate(zip(graph.parents, cpdag.parents, strict=True)))
    return (
        sorted((u, v) for v, (given, compelled) in pairs for u in given - compelled),
        sorted((u, v) for v, (given, compelled) in pairs for u in compelled - given),
    )


def exactly_a_cpdag(graph: Numbered) -> Cpdag:
    cpdag = class_of(graph)
    extra, missing = differences(graph, cpdag)
    advice = "mecviz.load() reads such a graph as a class with knowledge."
    if extra:
        edge = graph.pair(extra[0])
        raise InvalidGraph(f"Not a CPDAG: the arrow {arrow(edge)} is not compelled. {advice}", [edge])
    if missing:
        edge = graph.pair(missing[0])
        fault = f"{linked(edge, '—')} is undirected, but {arrow(edge)} is compelled"
        raise InvalidGraph(f"Not a CPDAG: {fault}. {advice}", [edge])
    return cpdag


def _check_simple(graph: Numbered) -> None:
    for v, (parents, neighbours) in enumerate(zip(graph.parents, graph.neighbours.lists, strict=True)):
        if v in parents or v in graph.loops[:1]:
            raise InvalidGraph(f"{graph.nodes[v]} has a self-loop, which no DAG has.", [graph.pair((v, v))])
        if parents and not parents.isdisjoint(neighbours):
            a, b = graph.pair((min(parents.intersection(neighbours)), v))
            raise InvalidGraph(
                f"The edge between {isolated(a)} and {isolated(b)} is given as directed and as undirected.",
                [(a, b)],
            )
    if any(graph.parents) and (cycle := directed_cycle(graph.parents)):
        message = f"The arrows form a directed cycle, which no DAG has: {_cycle_in_words(graph, cycle, '→')}."
        raise InvalidGraph(message, _edges(graph, cycle))


def _is_essential(graph: Numbered, counter: Counter) -> bool:
    """Test for a CPDAG, which comes back unchanged from any one of its DAGs."""
    if not any(graph.parents):
        return True
    dag = directed_by(some_order(counter.trees), graph.parents, graph.neighbours)
    return not directed_cycle(dag) and compelled_parents(dag) == graph.parents


def _extension(graph: Numbered) -> Adjacency:
    if not any(graph.neighbours):
        return graph.parents
    extender = Extender(graph.parents, graph.neighbours)
    sinks, stuck = extender.peel(range(len(graph.nodes)))
    if not stuck:
        return directed_by(sinks[::-1], graph.parents, graph.neighbours)
    witness = extender.witness(stuck)
    inside = set(witness)
    if all(graph.parents[v].isdisjoint(inside) for v in witness):
        try:
            clique_trees(graph.neighbours, witness)
        except NotChordal as failure:
            raise _chordless(graph, failure.cycle) from None
    arrows = [(u, v) for v in witness for u in sorted(graph.parents[v] & inside)]
    edges = [(u, v) for u in witness for v in sorted(graph.neighbours[u] & inside) if u < v] + arrows
    raise InvalidGraph(
        f"No DAG fits this graph: however the undirected edges among {listed(graph.names(witness), 12)} "
        "are directed, they make a cycle or a new v-structure.",
        [graph.pair(edge) for edge in edges],
    )


def _has_chord(graph: Numbered, cycle: list[int]) -> bool:
    inside = set(cycle)
    return any(not graph.parents[v].isdisjoint(inside) for v in cycle)


def _chordless(graph: Numbered, cycle: list[int]) -> InvalidGraph:
    return InvalidGraph(
        f"The undirected edges are not chordal: {_cycle_in_words(graph, cycle, '—')} is a chordless cycle, "
        "and directing it makes a cycle or a new v-structure.",
        _edges(graph, cycle),
    )


def _cycle_in_words(graph: Numbered, cycle: list[int], link: str) -> str:
    names = [str(graph.nodes[v]) for v in cycle]
    if len(names) > LONGEST_CYCLE_SHOWN:
        names[LONGEST_CYCLE_SHOWN - 1 :] = [f"… {len(names) - LONGEST_CYCLE_SHOWN + 1:,} more"]
    return linked([*names, names[0]], link)


def _edges(graph: Numbered, cycle: list[int]) -> list[Pair]:
    return [graph.pair(arc) for arc in zip(cycle, cycle[1:] + cycle[:1], strict=True)]
