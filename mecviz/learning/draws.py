"""Exact independent draws of DAGs by their weights (after Talvitie, Vuoksenmaa and Koivisto, UAI 2019).

A DAG falls into layers in just one way: its roots, then the roots of what is left, and so on. A node has its
parents in the layers before its own, and at least one in the last of those. So the layers are drawn first,
and then each node's parents.
"""

from collections import defaultdict
from random import Random
from typing import NamedTuple

from mecviz.graphs.basics import members
from mecviz.learning.dag_sums import DagSums, Weight, added, alternating_sum, less_second_half, next_roots
from mecviz.learning.problem import Report, part_of
from mecviz.learning.subsets import absorb_bit, family_index, family_mask, supersets
from mecviz.pausing import Resumable

_LAYERS_SHARE = 0.6  # of the time


class LayersSoFar(NamedTuple):
    placed: int  # the nodes of all the layers so far
    earlier: int  # those of all but the last


def draw_dags(sums: DagSums, count: int, random: Random, report: Report) -> Resumable[list[list[int]]]:
    """Draw some DAGs, each as its nodes' parents. It must run `with_wide_range`."""
    size = len(sums.families)
    before = yield from _draw_layers(sums, count, random, part_of(report, 0, _LAYERS_SHARE))
    dags = [[0] * size for _ in range(count)]
    for v in range(size):
        part_of(report, _LAYERS_SHARE, 1)(v / size)
        stages = [sums.families[v]]  # stage i has been summed over the subsets of the lowest i bits
        for position in range(size - 2):
            yield
            stages.append(list(stages[-1]))
            absorb_bit(stages[-1], position, added)
        for dag, (placed, earlier) in zip(dags, before[v], strict=True):
            yield
            index = _draw_parents(stages, family_index(placed, v), family_index(earlier, v), random)
            dag[v] = family_mask(index, v)
    return dags


def _draw_layers(
    sums: DagSums, count: int, random: Random, report: Report
) -> Resumable[list[list[LayersSoFar]]]:
    """Find, for each node in each draw, the layers before its own. Draws that agree so far share the work."""
    size, start = len(sums.families), LayersSoFar(0, 0)
    before = [[start] * count for _ in range(size)]
    waiting: list[dict[LayersSoFar, list[int]]] = [defaultdict(list) for _ in range(size + 1)]
    waiting[0][start] = list(range(count))
    for nodes_placed in range(size):
        report(nodes_placed / size)
        for so_far, draws in waiting[nodes_placed].items():
            for layer, group in (yield from _draw_next_layer(sums, so_far, draws, random)):
                for v in members(layer):
                    for draw in group:
                        before[v][draw] = so_far
                placed = so_far.placed | layer
                waiting[placed.bit_count()][LayersSoFar(placed, so_far.placed)] += group
    return before


def _draw_next_layer(
    sums: DagSums, so_far: LayersSoFar, draws: list[int], random: Random
) -> Resumable[list[tuple[int, list[int]]]]:
    """Sort the draws by their next layer, deciding for one node after another whether it is in it.

    Call a node's weight with all its parents placed A, and with all of them earlier B. In the alternating
    sum, a node in the layer has the factor A - B, one outside has -A, and so an undecided one has -B.
    """
    placed, earlier = so_far
    roots, _ = next_roots(sums.within, sums.completions, placed)
    nodes = sorted(roots)  # not by weight: rounding orders those that tie, and differs between hosts
    all_placed = [roots[v] for v in nodes]
    all_earlier = [sums.within[v][earlier] if placed else 0 for v in nodes]  # roots need no parent
    terms = [sums.completions[mask] for mask in supersets(placed, nodes)]
    groups, stack = [], [(0, draws, terms, alternating_sum(terms, all_earlier))]
    while stack:
        layer, draws, terms, total = stack.pop()
        if len(terms) == 1:
            groups.append((layer, draws))
            continue
        yield
        i = len(terms).bit_length() - 2  # the last undecided node
        having = terms[len(terms) // 2 :]
        total_inside = alternating_sum(having, all_earlier[:i])
        weight_inside = (all_placed[i] - all_earlier[i]) * total_inside
        chance = float(weight_inside / total)
        inside: list[int] = []
        outside: list[int] = []
        for draw in draws:
            (inside if random.random() < chance else outside).append(draw)
        if inside:
            stack.append((layer | 1 << nodes[i], inside, having, total_inside))
        if outside:
            stack.append((layer, outside, less_second_half(terms, all_placed[i]), total - weight_inside))
    return groups


def _draw_parents(stages: list[list[Weight]], placed: int, earlier: int, random: Random) -> int:
    """Draw a subset of `placed` that is not one of `earlier`, deciding on the highest bit first."""

    def weight(candidates: int, undecided: int) -> Weight:
        """Sum over the choices for the lowest bits of the candidates, with the higher ones as they are."""
        table = stages[undecided]
        has_a_late_parent = (candidates & ~earlier) >> undecided
        return table[candidates] if has_a_late_parent else table[candidates] - table[candidates & earlier]

    parents = placed
    for position in sorted(members(placed), reverse=True):
        lacking, having = weight(parents ^ 1 << position, position), weight(parents, position)
        if random.random() < float(lacking / (lacking + having)):
            parents ^= 1 << position
    return parents
