"""The two widgets inside an explorer: its page, and the canvas that lies over a gap in the page."""

from typing import Any

from anywidget import AnyWidget
from ipycytoscape import CytoscapeWidget
from traitlets import Dict, Int, List, Unicode

from mecviz.app.runtime.assets import SCRIPT, STYLES


class Page(AnyWidget):
    """A trait for each region, so that only those that change are sent."""

    _esm, _css = SCRIPT, STYLES

    header = Unicode().tag(sync=True)
    statusbar = Unicode().tag(sync=True)
    graphbar = Unicode().tag(sync=True)
    legend = Unicode().tag(sync=True)
    tree = Unicode().tag(sync=True)
    panel = Unicode().tag(sync=True)
    plot = Unicode().tag(sync=True)
    scene = Dict().tag(sync=True)
    marks = Dict().tag(sync=True)
    stylesheet: "List[dict[str, object]]" = List().tag(sync=True)  # Colab's traitlets has no List[…]
    serial = Int().tag(sync=True)  # of the last update, so that the page can tell when it has missed one

    def show(self, regions: dict[str, Any]) -> None:
        with self.hold_sync():
            self.serial += 1
            for name, content in regions.items():
                setattr(self, name, content)

    def reply(self, message: dict[str, Any], buffers: list[bytes]) -> None:
        self.send(message | {"serial": self.serial}, buffers)

    def show_again(self) -> None:
        self.send_state([name for name in self.keys if not name.startswith("_")])

    def close(self) -> None:
        self.layout.close()
        super().close()


class Canvas(CytoscapeWidget):
    """Left empty: a widget for every node and edge would cost a message each to draw, restyle or close."""

    def __init__(self) -> None:
        self._graphs: list[Any] = []
        super().__init__(cytoscape_layout={"name": "preset"}, cytoscape_style=[], min_zoom=0.03, max_zoom=4)
        self.add_class("mecviz-graph")

    def notify_change(self, change: Any) -> None:
        # The base class makes a Graph widget and then another, and would close neither.
        if change["name"] == "graph" and change["type"] == "change":
            self._graphs += [graph for graph in (change.get("old"), change["new"]) if hasattr(graph, "close")]
        super().notify_change(change)

    def close(self) -> None:
        for part in (*self._graphs, self.layout):
            part.close()
        super().close()
