"""Uses every dependency through the explorer. tests/browser/test_old_versions.py runs it in old kernels."""

import numpy as np
import polars as pl

import mecviz
from mecviz.app.frame import opening, share
from mecviz.app.runtime.screen import PANELS
from mecviz.public.mec import document_of

rows = np.random.default_rng(0).normal(size=(4, 50))
data = dict(zip(("stress", "coffee", "sleep", "focus"), rows, strict=True))
with_data = mecviz.explore(mecviz.example("coffee"), data=data)
with_data.ask("coffee", "focus")
assert "3 of the 8" in with_data.children[0].panel
assert any(case.estimate for case in with_data.mec.effect("coffee", "focus", data=data).cases)
assert mecviz.learn(pl.LazyFrame(data)) == mecviz.learn(data)
arrows = pl.DataFrame({"from": ["stress", "sleep"], "to": ["coffee", "focus"]})
assert set(with_data.mec.given(arrows).knowledge) == {("stress", "coffee"), ("sleep", "focus")}

explorer = mecviz.explore(mecviz.example("sachs"))
counts = []
explorer.observe(lambda change: counts.append(change["new"].count()), "mec")
explorer.orient("Mek", "Erk")
explorer.undo()
assert counts == [252, 336]
for tab in set(PANELS) - {"tree", "plot"}:
    explorer.show(tab)
    assert f'data-tab="{tab}"' in explorer.children[0].panel
explorer.preview("PKA")
explorer.intervene("PKA")
assert explorer.mec.count() < 336
assert explorer._repr_mimebundle_()["image/png"]

for format, start in {"png": b"\x89PNG", "pdf": b"%PDF", "svg": b"<"}.items():
    for figure in ("graph", "tree", "reduction"):
        explorer.save(f"figure.{format}", figure=figure)
        with open(f"figure.{format}", "rb") as file:
            assert file.read().startswith(start)
for format in ("json", "dot", "dagitty", "graphml", "tetrad"):
    assert mecviz.load(mecviz.example("sachs").export(format)).count() == 336
explorer.load(np.array([[0, 1, 0], [1, 0, 1], [0, 1, 0]]))
assert explorer.mec.count() == 3
explorer.load(next(explorer.mec.dags()))
assert explorer.mec.count() == 3
assert "<svg" in share.share_on_site(opening.start(document_of(explorer.mec)), "https://example.org/")
explorer.close()
print("The tour is over.")
