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


@pytest.mark.parametrize("kind", ["graph", "cliques", "tree", "dags", "knowledge", "reduction"])
@pytest.mark.parametrize(
    ("format", "start"), [("svg", b"<?xml"), ("pdf", b"%PDF"), ("png", b"\x89PNG"), ("tikz", b"% Needs")]
)
def test_each_figure_saves_to_each_format(kind, format, start):
    assert figure_bytes(KNOWN, kind, format).startswith(start)


@pytest.mark.parametrize("format", ["svg", "pdf"])
def test_files_are_reproducible(format):
    data = figure_bytes(KNOWN, "graph", format)
    assert data == figure_bytes(KNOWN, "graph", format)
    assert b"CreationDate" not in data


def test_the_legend_has_the_kinds_in_use():
    assert texts(KNOWN, "graph") == ["undecided", "assumed", "implied", *"1234567"]
    assert texts(example("collider"), "graph") == ["fixed by the class", *"abc"]
    assert texts(KNOWN, "knowledge") == ["undecided", "assumed", *"1234567"]
    assert "set in an experiment" in texts(example("chain").record("b", ["c"]), "graph")


def test_the_tree_tells_three_kinds_of_clique_apart():
    shown = texts(KNOWN, "tree")
    assert {
        "24 + 8 + 0 = 32 DAGs",
        "12 orders × 2 ways to finish = 24",
        "shares 3 and 4",
        "✗",
        "3465",
    } <= set(shown)
    assert "Not K-consistent. Starting here would point 6 → 3, against 3 → 6." in " ".join(shown)
    assert "0 orders × 1 way to finish = 0" in texts(example("chain").given([("b", "c")]), "tree")
    assert "6 × 2 = 12 DAGs" in texts(example("paper-1"), "tree")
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
    assert [label.text for label in labels] == ["undecided", *AWKWARD]
    assert all("sans-serif" in label.get("style") for label in labels)


def test_bad_requests_name_their_cause():
    with pytest.raises(MecvizError, match=r"'pie'.*graph, cliques, tree, dags, knowledge and reduction"):
        figure(KNOWN, "pie")
    with pytest.raises(MecvizError, match=r"'gif'.*svg, pdf and png"):
        figure_bytes(KNOWN, "graph", "gif")
    with pytest.raises(MecvizError, match="'cliques' has room for 24, and there are 74"):
        figure(example("pathfinder"), "cliques")
    with pytest.raises(MecvizError, match="'dags': the limit is 100 edges"):
        figure(path(102), "dags")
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


def test_a_figure_of_dags_says_when_it_is_a_sample():
    assert texts(example("coffee"), "dags")[0] == "All 8 DAGs"
    assert texts(example("paper-2"), "dags")[0] == "A random sample of 24 of the 104 DAGs"
