"""The DAGs tab, beside Edges."""

from page import text

import mecviz

TABS = ("why", "edges", "experiments", "dags", "steps", "files")


def test_edges_and_dags_panels():
    explorer = mecviz.explore()
    explorer.shade()
    assert "3 → 1" + "80" + "24" + "1 → 3" in text(explorer, "panel")
    explorer.show_dag(103)
    changes, last = explorer.children[0].marks["changes"], list(explorer.mec.dags())[-1]
    forward = {key for key, change in changes.items() if "forward" in change["classes"]}
    assert forward == {f"e{int(a) - 1}-{int(b) - 1}" for a, b in last.edges if a < b} and len(changes) == 13
