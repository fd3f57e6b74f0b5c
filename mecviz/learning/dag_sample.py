"""What share of some DAGs have an arrow, a path or a class."""

from collections import Counter
from collections.abc import Hashable
from functools import cached_property

from mecviz.graphs.basics import Arc, topological_order
from mecviz.graphs.essential import compelled_parents
from mecviz.learning.problem import LearningProblem


class DagSample:
    """Some DAGs for one problem, each as its sorted arcs: draws from the posterior, or half-samples' best."""

    def __init__(self, problem: LearningProblem, dags: list[list[Arc]]) -> None:
        self._problem, self.dags = problem, dags

    def arrow(self, u: int, v: int) -> float:
        """Give the share that have the arc from u to v."""
        return self._arc_counts[u, v] / len(self.dags)

    def joined(self, u: int, v: int) -> float:
        """Give the share that have an arc between u and v, in either direction."""
        return (self._arc_counts[u, v] + self._arc_counts[v, u]) / len(self.dags)

    def affects(self, u: int, v: int) -> float:
        """Give the share that have a directed path from u to v."""
        return sum(ancestors[v] >> u & 1 for ancestors in self._ancestors) / len(self.dags)

    def commonest_classes(self, most: int) -> list[list[Arc]]:
        """List one DAG from each of the commonest classes. DAGs that an experiment tells apart are in two."""
        classes = list(map(self._class_key, self.dags))
        member = dict(zip(classes, self.dags, strict=True))
        return [member[key] for key, _ in Counter(classes).most_common(most)]

    @cached_property
    def _arc_counts(self) -> Counter[Arc]:
        return Counter(arc for dag in self.dags for arc in dag)

    @cached_property
    def _ancestors(self) -> list[list[int]]:
        return [_ancestor_masks(self._parents(dag)) for dag in self.dags]

    def _class_key(self, dag: list[Arc]) -> Hashable:
        skeleton = frozenset(1 << u | 1 << v for u, v in dag)
        compelled = tuple(map(frozenset, compelled_parents(self._parents(dag))))
        return skeleton, compelled, frozenset(self._problem.told_arcs(dag))

    def _parents(self, dag: list[Arc]) -> list[set[int]]:
        parents: list[set[int]] = [set() for _ in range(self._problem.size)]
        for u, v in dag:
            parents[v].add(u)
        return parents


def _ancestor_masks(parents: list[set[int]]) -> list[int]:
    ancestors = [0] * len(parents)
    for v in topological_order(parents):
        for u in parents[v]:
            ancestors[v] |= ancestors[u] | 1 << u
    return ancestors
