"""Open / save."""

from page import press, text, upload

import mecviz

TABS = ("why", "edges", "experiments", "dags", "steps", "files")


def test_uploads():
    explorer = mecviz.explore()
    explorer.orient(1, 2)
    upload(explorer, "graph", "empty.csv", "")
    assert "empty" in explorer.status and explorer.mec.count() == 52
    upload(explorer, "graph", "m.csv", "a,b,c\n0,1,0\n0,0,0\n0,1,0")
    press(explorer, "Column → row (pcalg, LiNGAM)")
    assert explorer.mec.count() == 3
    upload(explorer, "graph", "k.txt", "/knowledge\naddtemporal\n1 a\n2 b z\nforbiddirect\na c")
    assert (explorer.mec.count(), len(explorer.mec.steps)) == (1, 1) and "z" in explorer.status
    explorer.show("files")
    assert "directed a → b" in text(explorer, "panel") and "did not apply" in text(explorer, "panel")
