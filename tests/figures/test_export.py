import io
import itertools
from xml.etree import ElementTree

import pytest
from matplotlib.text import Text
from PIL import Image

from mecviz import MEC, MecvizError, TooHard, example
from mecviz.document.outputs import render
from mecviz.public.mec import document_of

KNOWN = example("paper-2").given([(1, 2), (3, 6)])
AWKWARD = ["<b>x</b>", "$a_1$", "Größe", "it's", r"\frac{"]

figure, thumbnail = MEC.figure, MEC._repr_png_


def figure_bytes(mec, kind, format):
    return render(document_of(mec), format, kind)


def texts(mec, kind):
    return [text.get_text() for text in figure(mec, kind).findobj(Text)]


def path(count):
    return MEC(undirected=itertools.pairwise(range(count)))


@pytest.mark.parametrize("kind", ["graph", "tree", "reduction"])
@pytest.mark.parametrize(("format", "start"), [("svg", b"<?xml"), ("pdf", b"%PDF"), ("png", b"\x89PNG")])
def test_each_figure_saves_to_each_format(kind, format, start):
    assert figure_bytes(KNOWN, kind, format).startswith(start)


@pytest.mark.parametrize("format", ["svg", "pdf"])
def test_files_are_reproducible(format):
    data = figure_bytes(KNOWN, "graph", format)
    assert data == figure_bytes(KNOWN, "graph", format)
    assert b"CreationDate" not in data


def test_the_legend_has_the_kinds_in_use():
    assert texts(KNOWN, "graph") == [*"1234567", "undecided", "assumed", "implied"]
    assert texts(example("collider"), "graph") == [*"abc", "fixed by the class"]


def test_the_tree_tells_three_kinds_of_clique_apart():
    shown = texts(KNOWN, "tree")
    assert {"32 DAGs", "✓ {1, 2, 3, 4} root", "{3, 4}", "✗ {5, 6, 7}", "ruled out"} <= set(shown)
    assert "consistent, but adds no DAG" not in shown
    assert "consistent, but adds no DAG" in texts(example("chain").given([("b", "c")]), "tree")
    assert "2 × 6 = 12 DAGs" in texts(example("paper-1"), "tree")
    assert texts(example("collider"), "tree")[0].startswith("1 DAG")


@pytest.mark.parametrize("name", ["sachs", "child", "insurance"])
def test_no_two_texts_of_a_tree_overlap(name):
    sheet = figure(example(name), "tree")
    boxes = [text.get_window_extent().padded(-1) for text in sheet.findobj(Text)]
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))
    assert all(sheet.bbox.contains(*box.min) and sheet.bbox.contains(*box.max) for box in boxes)


def test_names_stay_text_in_svg():
    mec = MEC(undirected=itertools.pairwise(AWKWARD))
    labels = list(ElementTree.fromstring(figure_bytes(mec, "graph", "svg")).iterfind(".//{*}text"))
    assert [label.text for label in labels] == [*AWKWARD, "undecided"]
    assert all("sans-serif" in label.get("style") for label in labels)


def test_bad_requests_name_their_cause():
    with pytest.raises(MecvizError, match=r"'pie'.*graph, tree and reduction"):
        figure(KNOWN, "pie")
    with pytest.raises(MecvizError, match=r"'gif'.*svg, pdf and png"):
        figure_bytes(KNOWN, "graph", "gif")
    with pytest.raises(MecvizError, match="2,000 nodes"):
        figure(path(2001), "graph")
    with pytest.raises(MecvizError, match="300 cliques"):
        figure(path(302), "tree")
    with pytest.raises(MecvizError, match="60,000 pixels"):
        figure(MEC(nodes=["x" * 10_000]), "graph")


def test_a_thumbnail_is_small_or_absent():
    data = thumbnail(KNOWN)
    assert len(data) < 15_000
    assert Image.open(io.BytesIO(data)).convert("RGB").getpixel((0, 0)) == (255, 255, 255)
    assert Image.open(io.BytesIO(thumbnail(path(150)))).width <= 900
    assert thumbnail(path(151)) is None
    assert thumbnail(MEC(nodes=["x" * 10_000])) is None


def test_a_thumbnail_needs_no_count(monkeypatch):
    def too_hard(self):
        raise TooHard("past the budget")

    titled = Image.open(io.BytesIO(thumbnail(example("chain"))))
    monkeypatch.setattr("mecviz.core.known.KnownClass.count", too_hard)
    assert Image.open(io.BytesIO(thumbnail(example("chain")))).height < titled.height
