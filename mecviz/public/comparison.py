"""`StrategyComparison`: how some ways of choosing experiments did on the same truths."""

from typing import TYPE_CHECKING

from mecviz.core.lab.strategies import Comparison, mean_experiments, par_mark
from mecviz.core.marked import Node

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from mecviz.figures.sheets.sheet import Sheet

FIGURE_SIZE = 640, 260


class StrategyComparison(dict[str, list[list[int]]]):
    """A dict that has, for each strategy and each truth, the DAGs left after 0, 1, 2… experiments.

    It comes from `MEC.compare_strategies`, and shows in a notebook as its `figure`. The truths are in the
    same order in all its lists, so runs can be paired.

    Attributes
    ----------
    targets : dict of str to list of lists of tuples
        For each strategy and each truth, the targets of each experiment.
    par : list of int
        For each truth, the fewest single targets that verify it, with no node excluded.
    """

    def __init__(self, played: Comparison) -> None:
        super().__init__(played.curves)
        self.targets: dict[str, list[list[tuple[Node, ...]]]] = played.targets
        self.par: list[int] = played.par
        self._size = played.size

    def figure(self) -> "Figure":
        """Plot each strategy's median run, in a band that leaves out the best and the worst tenth.

        The legend has the mean number of experiments, and a line marks the mean par. With several targets
        at once, that is par divided by their number and rounded up, which no strategy can beat.

        Returns
        -------
        matplotlib.figure.Figure
        """
        return self._chart()

    def _chart(self) -> "Sheet":
        from mecviz.figures.charts.curves import curves_chart

        curves = {f"{name} (mean {mean:.1f})": self[name] for name, mean in mean_experiments(self).items()}
        return curves_chart(curves, FIGURE_SIZE, *par_mark(self.par, self._size))

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        from mecviz.figures.sheets.sheet import saved

        return saved(self._chart(), "png", scale=2), {"width": FIGURE_SIZE[0]}
