"""Draw the chart of an experiment's outcomes."""

from collections.abc import Sequence

from mecviz.figures.charts.bars import Bar, bar_chart
from mecviz.figures.sheets.sheet import Sheet
from mecviz.figures.sizes import Size


def outcomes_chart(
    bars: Sequence[Bar], size: Size = (440, 110), chosen: int | None = None, paper: type[Sheet] = Sheet
) -> Sheet:
    """Plot the DAGs left by each outcome of an intervention. A column has the gid `outcome-<index>`."""
    return bar_chart(bars, size, "outcome", foremost=chosen or 0, chosen=chosen, paper=paper)
