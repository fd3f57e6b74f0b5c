"""An `Overlay` can give a node these styles. Of two on one node, the later wins."""

from typing import Any

from mecviz.figures.palette import LIGHT


def colour(role: str) -> str:
    return f"var(--mv-{role})"


def node_style(fill: str, border: str, width: float) -> dict[str, Any]:
    return {"background-color": colour(fill), "border-color": colour(border), "border-width": width}


NODE_STYLES = {
    "found": node_style("assumed-wash", "assumed", 4),
    "member": node_style("clique-wash", "clique", 2.5),
    "prefix": node_style("prefix-wash", "prefix", 4),
    "done": node_style("border", "muted", 1.6),
    "current": node_style("assumed-wash", "assumed", 4),
    "best": node_style("paper", "revealed", 3),
    "aimed": node_style("revealed-wash", "revealed", 5),
    "intervened": {**node_style("revealed-wash", "revealed", 6), "border-style": "double"},
    "moved": node_style("revealed-wash", "revealed", 3),
    "planned": node_style("revealed-wash", "revealed", 3),
    "excluded": {"border-style": "dashed", "color": colour("muted")},
    "asked": node_style("asked-wash", "asked", 3.5),
    "held": {**node_style("border", "ink", 3), "shape": "rectangle"},
    "picked": node_style("assumed-wash", "assumed", 4),
    "conflict": node_style("conflict-wash", "conflict", 3),
    # The four nodes of the guide, where its small diagrams stand beside the graph.
    **{
        f"of-{name}": {**node_style(name, name, 1.6), "color": colour("paper")}
        for name in ("coffee", "sleep")
    },
    **{f"of-{name}": {**node_style(name, name, 1.6), "color": LIGHT["ink"]} for name in ("stress", "focus")},
}
