"""The data tab imports this limit from here. The searches are in `mecviz.learning`."""

from mecviz.learning.search import MOST_EXACT

__all__ = ["MOST_EXACT"]
