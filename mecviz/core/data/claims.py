"""All the independences that a class claims, in time that is linear in their number on a sparse graph."""

from collections.abc import Iterator, Sequence

from mecviz.core.known import KnownClass
from mecviz.core.questions.independence import Relation
from mecviz.graphs.basics import Adjacency, children_of, topological_order
from mecviz.graphs.chordal import some_order
from mecviz.graphs.essential import directed_by
from mecviz.pausing import checkpoint


def all_claims(known: KnownClass, among: Sequence[int]) -> Iterator[Relation]:
    """Give what `independences` gives for these vertices, in another order, with no search for each pair.

    The later of two vertices is separated from the earlier by its parents. A parent can be spared unless
    the other parents leave a path open between it and the earlier vertex, so one search from each parent
    serves all the earlier vertices.
    """
    cpdag, chosen = known.cpdag, set(among)
    parents = directed_by(some_order(cpdag.counter.trees), cpdag.parents, cpdag.neighbours)
    children = children_of(parents)
    order = [v for v in topological_order(parents) if v in chosen]
    for place, later in enumerate(order):
        apart = [v for v in order[:place] if v not in parents[later]]
        if not apart:
            continue
        reached = {u: _d_connected(u, parents[later] - {u}, parents, children) for u in parents[later]}
        for earlier in apart:
            given = cpdag.names(u for u, found in reached.items() if earlier in found)
            yield Relation(*cpdag.pair((min(earlier, later), max(earlier, later))), given, (), given)


def _d_connected(start: int, given: set[int], parents: Adjacency, children: Adjacency) -> set[int]:
    """Find the vertices to which `given` leaves a path open (Shachter's Bayes ball, 1998)."""
    checkpoint()
    from_child: set[int] = {start}
    from_parent: set[int] = set()
    queue = [(start, False)]
    for v, is_falling in queue:
        # A rising path goes on up through a free vertex, and a falling one turns up at a given collider.
        goes_up = v in given if is_falling else v not in given
        if goes_up:
            queue += [(u, False) for u in parents[v] - from_child]
            from_child |= parents[v]
        if v not in given:
            queue += [(u, True) for u in children[v] - from_parent]
            from_parent |= children[v]
    return from_child | from_parent
