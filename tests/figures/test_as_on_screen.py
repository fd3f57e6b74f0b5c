"""A figure has the screen's edges and terms, and no hull claims a node outside its clique."""

import re
from dataclasses import replace
from random import Random

import numpy as np
import pytest
from cases import chordal_dag
from matplotlib.patches import PathPatch
from matplotlib.text import Text
from page import text
from PIL import Image

import mecviz
from mecviz import MEC
from mecviz.document.outputs import subject_of
from mecviz.figures.drawing.cliques import draw_cliques
from mecviz.figures.sheets.sheet import Sheet
from mecviz.public.mec import document_of, value_of


def placed(edges, positions):
    return value_of(replace(document_of(MEC(undirected=map(tuple, edges))), positions=positions))


@pytest.mark.parametrize("seed", range(12))
def test_no_hull_claims_a_node_outside_its_clique(seed):
    """The nodes stand anywhere on a grid, so that hulls do run over strangers."""
    random = Random(seed)
    names = [random.choice(["{}", "node {}"]).format(v) for v in range(8)]
    spots = random.sample([(60 + 90 * x, 60 + 60 * y) for x in range(4) for y in range(4)], 8)
    edges = [(names[u], names[v]) for u, v in sorted(chordal_dag(random, 8))]
    subject = subject_of(document_of(placed(edges, dict(zip(names, spots, strict=True)))))
    graph = subject.graph()
    for hull in subject.hulls(all_cliques=True):
        sheet = Sheet(2000, 2000)
        draw_cliques(sheet, graph, [hull], 0j)
        washes = [patch for patch in sheet.findobj(PathPatch) if patch.get_facecolor()[3]]
        for wash, region in zip(washes, [hull.region, *hull.bands], strict=True):
            assert {v for v, node in graph.nodes.items() if covers(wash, node)} == set(region.members)


def covers(wash, node):
    """Whether the paint reaches the node's middle, or either end of it."""
    reach, clip = node.size[0] / 2 - 4, wash.get_clip_path()
    holes = clip._path.to_polygons()[1:] if clip else []
    points = [(node.centre.real + side * reach, node.centre.imag) for side in (-1, 0, 1)]
    return any(
        wash.get_path().contains_point(point)
        and not any(type(clip._path)(hole).contains_point(point) for hole in holes)
        for point in points
    )


def arrows_on_screen(explorer):
    page, arrows = explorer.children[0], set()
    for element in page.scene["elements"]:
        if ends := element["data"].get("ends"):
            kind, *ways = page.marks["changes"].get(element["data"]["id"], element).get("classes").split()
            arrows.add((kind, *(ends[::-1] if "backward" in ways else ends)))
    return arrows


def arrows_in_tikz(path):
    found = re.findall(r"\\draw\[(\w+)[^]]*] \(n(\d+)\) .*\(n(\d+)\);", path.read_text())
    return {(kind, int(u) - 1, int(v) - 1) for kind, u, v in found}


@pytest.mark.parametrize(
    "look",
    [
        lambda explorer: None,
        lambda explorer: explorer.intervene("PKA"),
        lambda explorer: explorer.show_dag(5),
        lambda explorer: explorer.draw("component", "PIP2"),
    ],
)
def test_an_explorer_saves_the_edges_that_it_shows(look, tmp_path):
    explorer = mecviz.explore(mecviz.example("sachs").given("PKC -> Raf"))
    look(explorer)
    explorer.save(tmp_path / "graph.tex")
    assert arrows_in_tikz(tmp_path / "graph.tex") == arrows_on_screen(explorer)


@pytest.mark.parametrize(
    "look",
    [
        lambda explorer: None,
        lambda explorer: explorer.reroot([3, 4, 5, 6]),
        lambda explorer: explorer.open_subproblem([1, 2, 3, 4], 5),
    ],
)
def test_an_explorer_saves_the_terms_that_it_shows(look, tmp_path):
    explorer = mecviz.explore(mecviz.example("paper-2").given("1 -> 2"))
    look(explorer)
    for kind in ("tree", "cliques"):
        explorer.save(tmp_path / f"{kind}.svg", figure=kind)
    products = r"\d+ orders? × \d+ ways? to finish = \d+"
    shown = re.findall(
        products,
        re.sub(
            "<[^>]*>",
            "",
            explorer.children[0]
            .tree.replace('</button><span class="mv-product', ' <span class="')
            .replace("</div>", " "),
        ),
    )
    assert shown and re.findall(products, (tmp_path / "tree.svg").read_text()) == shown
    tags = re.findall(r">([✓✗] [^<]+)<", (tmp_path / "cliques.svg").read_text())
    assert sorted(tags) == sorted(hull["tag"] for hull in explorer.children[0].marks["hulls"])


def test_saved_work_keeps_the_root_and_the_explorer_the_selection_too(tmp_path):
    explorer = mecviz.explore(mecviz.example("paper-2"))
    explorer.reroot([5, 6, 7])
    explorer.save(tmp_path / "work.json")
    assert (
        mecviz.load(tmp_path / "work.json").figure("tree").findobj(Text)[0].get_text()
        == "24 + 40 + 40 = 104 DAGs"
    )
    assert "24 + 40 + 40 = 104" in text(explorer, "tree")
    explorer.select([3, 4, 5, 6], forced=True)
    explorer.save(tmp_path / "graph.svg")
    assert all(words in (tmp_path / "graph.svg").read_text() for words in ("✓ 40 DAGs", "forbidden prefix"))


def test_an_edge_curves_round_a_node_in_its_way(tmp_path):
    mec = placed(["ab", "bc", "ac"], {"a": (0, 0), "b": (120, 0), "c": (240, 0)})
    assert ".. controls" in next(
        line for line in mec.export("tikz").splitlines() if "(n1)" in line and "(n3)" in line
    )
    mec.given("a -> c").save(tmp_path / "row.png")
    picture = np.asarray(Image.open(tmp_path / "row.png").convert("RGB")).astype(int)
    blue = (picture[..., 2] - picture[..., 0] > 120)[: len(picture) * 2 // 3]  # above the legend
    assert blue[:, picture.shape[1] // 2].any()  # a straight edge would be hidden under b


def test_only_the_nodes_that_were_set_are_marked():
    picture = mecviz.example("chain").record("b", ["c"]).export("tikz")
    assert re.findall(r"vertex, target.*{(\w)}", picture) == ["b"] and "Circle" not in picture
