"""Mend."""

import mecviz

TABS = ("why", "edges", "experiments", "dags", "steps", "files")


def test_mending():
    explorer = mecviz.explore("a -- b -- c -- d -- a; d <-> e")
    assert explorer.mec is None and "d <-> e" in explorer.status
    explorer.mend("d", "e", "drop")
    assert explorer.mec is None and "chordless cycle" in explorer.status
    explorer.mend("a", "b", "drop")
    assert explorer.mec.count() == 4 and explorer.status.startswith("You dropped d — e and dropped a — b.")
    explorer.undo()
    assert explorer.mec is None
