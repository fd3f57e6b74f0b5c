"""The rows of experiments, as recorded steps of the class that was learned from them."""

from contextlib import suppress

from mecviz.core.data.columns import ExperimentRows
from mecviz.core.data.preparing import subset
from mecviz.core.knowledge.rules import ArrowRule
from mecviz.core.known import KnownClass
from mecviz.core.lab.weighing import Experiment
from mecviz.core.learned.searching import FoundClass, Learning
from mecviz.core.marked import Node
from mecviz.core.steps import Origin, Step
from mecviz.errors import MecvizError


def told_by_experiments(learning: Learning, found: FoundClass) -> list[Step]:
    """Make a step for each set of targets. It directs the edges that have just one end among them."""
    rows, cpdag = learning.data.experiments, found.cpdag
    if not rows:
        return []
    steps = []
    for targets in dict.fromkeys(map(frozenset, rows.targets)):
        vertices = {cpdag.index[node] for node in targets if node in cpdag.index}
        told = [(u, v) for u, v in found.dag if (u in vertices) != (v in vertices)]
        if vertices:
            steps.append(
                Step(
                    Origin.RECORDED,
                    tuple(cpdag.pair((u, v)) for u, v in told if v in cpdag.neighbours[u]),
                    name=rows.column,
                    targets=cpdag.names(vertices),
                    rules=tuple(ArrowRule("forbidden", (b,), (a,)) for a, b in map(cpdag.pair, told)),
                )
            )
    return steps


def with_misfits(known: KnownClass, step: Step, rows: ExperimentRows) -> Step:
    """Add a warning if other nodes followed their parents differently in the rows of this experiment."""
    if len(step.targets) != 1:
        return step

    def group(targets: tuple[Node, ...]) -> list[int]:
        return [row for row, own in enumerate(rows.targets) if own == targets]

    with suppress(MecvizError):  # as with no observed rows, where there is nothing to compare with
        experiment = Experiment(known, step.targets[0], subset(rows.data, group(())))
        return step._replace(warning=experiment.weigh(subset(rows.data, group(step.targets))).warning)
    return step
