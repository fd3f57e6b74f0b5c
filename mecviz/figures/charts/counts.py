"""The charts of counts, under one name."""

from mecviz.figures.charts.curves import curves_chart
from mecviz.figures.charts.outcomes import outcomes_chart
from mecviz.figures.charts.reduction import reduction_chart

__all__ = ["curves_chart", "outcomes_chart", "reduction_chart"]
