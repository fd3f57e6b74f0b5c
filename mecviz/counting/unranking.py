"""The DAG with a given number. Counting up lists the DAGs, and a random number samples one uniformly."""

from collections.abc import Iterable
from collections.abc import Set as AbstractSet
from math import factorial

from mecviz.counting.algorithm2_valid_perm import phi
from mecviz.counting.linear_extensions import CliqueKnowledge
from mecviz.counting.tally import Tally
from mecviz.pausing import checkpoint


def nth_order(tallies: Iterable[Tally], number: int) -> list[int]:
    """An order of the vertices that directs DAG `number`, for 0 <= number < count."""
    order: list[int] = []
    for tally in tallies:
        number, own = divmod(number, tally.count)
        flowers = tally.flowers
        pending = [(flowers.whole, own)]
        while pending:
            flower, index = pending.pop()
            if not flower.below:  # most flowers are one clique
                clique = flowers.tree.cliques[flower.top] - flower.separator
                order += _nth_permutation(clique, [], tally.knowledge_in(flower.top), index)
                continue
            total = tally.sums[flower]
            for c in flower.phi:
                if index < total.term(c):
                    break
                index -= total.term(c)
            index, within = divmod(index, total.phi[c])
            prefixes = [prefix - flower.separator for prefix in flowers.prefixes(flower, c)]
            clique = flowers.tree.cliques[c] - flower.separator
            order += _nth_permutation(clique, prefixes, tally.knowledge_in(c), within)
            parts = []
            for part in flowers.subproblems(flower, c):
                index, within = divmod(index, tally.sums[part].total)
                parts.append((part, within))
            pending += reversed(parts)
    return order


def _nth_permutation(
    left: AbstractSet[int], prefixes: list[frozenset[int]], knowledge: CliqueKnowledge, number: int
) -> list[int]:
    """One of the Φ valid orders, a vertex at a time."""
    order = []
    while prefixes or not left.isdisjoint(knowledge.vertices):
        checkpoint()
        v, number = _first_vertex(left, prefixes, knowledge, number)
        order.append(v)
        left = left - {v}
        prefixes = [prefix - {v} for prefix in prefixes if v in prefix]
    free = sorted(left)
    each = factorial(len(free))
    while free:
        each //= len(free)
        position, number = divmod(number, each)
        order.append(free.pop(position))
    return order


def _first_vertex(
    left: AbstractSet[int], prefixes: list[frozenset[int]], knowledge: CliqueKnowledge, number: int
) -> tuple[int, int]:
    """The vertex that order `number` starts with, and its number among the orders that do."""
    subset = knowledge.encode(left)
    inner: AbstractSet[int] = frozenset()
    for depth, outer in enumerate([*prefixes, left]):
        for group in knowledge.twins(outer - inner, subset):
            v = group[0]
            threatening = [prefix - {v} for prefix in prefixes[depth:]]
            if knowledge.relations(v, subset)[0] or not all(threatening):
                continue
            each = phi(left - {v}, threatening, knowledge)
            if number < each * len(group):
                position, number = divmod(number, each)
                return group[position], number
            number -= each * len(group)
        inner = outer
    raise IndexError("the number is past Φ")
