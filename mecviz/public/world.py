"""`World`: a made-up model behind a class, to watch and to experiment on."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from mecviz.core.lab import world
from mecviz.core.marked import MarkedGraph, Node
from mecviz.formats.objects.networkx_graphs import to_networkx
from mecviz.public.table import ResultTable, ShownAsTable
from mecviz.text import arrow, counted

if TYPE_CHECKING:
    import networkx as nx

ARROWS_SHOWN = 20


class World(ShownAsTable):
    """A made-up linear Gaussian model on one DAG of a class. Each node has mean 0 and variance 1.

    It comes from `MEC.world`. Rows in which nothing is set are the same whichever DAG is the truth. It
    prints, and shows in a notebook, with its arrows only if the truth was given or loaded.
    """

    def __init__(self, model: world.LinearModel, nodes: tuple[Node, ...], hidden: bool) -> None:
        self._model, self._nodes, self._hidden = model, nodes, hidden

    @property
    def dag(self) -> "nx.DiGraph":
        """The truth, even a hidden one. Each arrow has its slope as its "weight"."""
        dag = to_networkx(MarkedGraph(list(self._nodes), list(self._model.truth)))
        for pair, weight in self._model.weights.items():
            dag.edges[pair]["weight"] = weight
        return dag

    def sample(
        self, n: int, seed: int | None = None, *, do: Mapping[Node, float] | None = None
    ) -> dict[Node, list[float]]:
        """Simulate rows, in which some nodes may be set.

        Parameters
        ----------
        n : int
            The number of rows.
        seed : int, optional
            With the same seed and targets, a larger sample begins with the smaller one.
        do : dict of node to number, optional
            The nodes to set, and their values in standard deviations.

        Returns
        -------
        dict of node to list of float
            A column for each node.

        Raises
        ------
        MecvizError
            For an unknown node, a value that is no number, or more than 5,000,000 values.

        Examples
        --------
        >>> mecviz.example("coffee").world().sample(2, do={"coffee": 2})["coffee"]
        [2.0, 2.0]
        """
        return self._model.sample(n, seed, do)

    def effect(self, x: Node, y: Node) -> float:
        """Give the true slope: how far the mean of y moves when x is set one unit higher.

        Parameters
        ----------
        x, y : node
            The cause and the outcome.

        Returns
        -------
        float

        Raises
        ------
        MecvizError
            If a node is unknown, or x is y.

        Examples
        --------
        >>> mecviz.load("a -> b -> c").world().effect("c", "a")
        0.0
        """
        return self._model.effect(x, y)

    def __repr__(self) -> str:
        return f"<World: made up, {counted(len(self._nodes), 'node')}, seed {self._model.seed}>"

    def _table(self) -> ResultTable:
        detail = (
            f"It is a linear Gaussian model on {counted(len(self._nodes), 'node')}, from the seed "
            f"{self._model.seed}. Nothing that it shows is a finding."
        )
        rows, notes = [], ["Its DAG is hidden. Experiments can find it, and .dag gives it away."]
        if not self._hidden:
            weights = list(self._model.weights.items())
            rows = [[arrow(pair), f"{weight:+.2f}"] for pair, weight in weights[:ARROWS_SHOWN]]
            more = len(weights) - len(rows)
            notes = [f"The table leaves out {counted(more, 'arrow')}; .dag has them all."] if more else []
        return ResultTable("This world is made up.", detail, ("Arrow", "Weight"), rows, notes, word_columns=1)
