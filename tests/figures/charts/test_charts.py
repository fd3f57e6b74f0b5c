import itertools
import re
from xml.etree import ElementTree

import matplotlib.style
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex
from matplotlib.patches import Patch
from matplotlib.text import Text

from mecviz.figures.charts.bars import Bar
from mecviz.figures.charts.curves import curves_chart
from mecviz.figures.charts.outcomes import outcomes_chart
from mecviz.figures.charts.reduction import reduction_chart
from mecviz.figures.palette import LIGHT
from mecviz.figures.sheets.svg import inline_svg


def bars(*counts, label="{} → b"):
    return [Bar(label.format(i), count, "assumed") for i, count in enumerate(counts)]


def texts(figure):
    return [text.get_text() for text in figure.findobj(Text)]


def heights(figure):
    filled = [patch for patch in figure.findobj(Patch) if to_hex(patch.get_facecolor()) == LIGHT["assumed"]]
    return [patch.get_path().get_extents().height for patch in filled]


def assert_legible(figure):
    renderer = FigureCanvasAgg(figure).get_renderer()
    boxes = [text.get_window_extent(renderer).padded(-1) for text in figure.findobj(Text)]
    assert all(figure.bbox.contains(*box.min) and figure.bbox.contains(*box.max) for box in boxes)
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))


def test_bars_are_proportional_over_a_small_range():
    figure = reduction_chart(bars(104, 52, 32))
    assert [104 * height / heights(figure)[0] for height in heights(figure)] == pytest.approx([104, 52, 32])
    assert {"1 → b", "104", "52", "32"} <= set(texts(figure))
    assert "log" not in texts(figure)


def test_a_log_scale_tells_huge_one_zero_and_unknown_apart():
    figure = reduction_chart(bars(10**2000, 10**1000, 1, 0, None), (600, 200))
    huge, half, one = heights(figure)
    assert one > 2
    assert half - one == pytest.approx((huge - one) / 2)
    assert {"log", "1.00 × 10²⁰⁰⁰", "1", "0", "?"} <= set(texts(figure))


@pytest.mark.parametrize("counts", [(), (0,), (1,), (None,), (1, 0), (10**5000, 10**5000 // 2)], ids=len)
def test_degenerate_counts(counts):
    figure = reduction_chart(bars(*counts))
    assert len(heights(figure)) == sum(map(bool, counts))
    assert not re.search("nan|inf", inline_svg(figure))


@pytest.mark.parametrize("size", [(480, 105), (900, 300)])
@pytest.mark.parametrize("count", [1, 4, 9, 25])
@pytest.mark.parametrize(
    ("first", "label"), [(10**40, "W" * 60 + " → {}"), (336, "{} → Größe")], ids=["huge", "small"]
)
def test_labels_neither_overlap_nor_clip(size, count, first, label):
    assert_legible(reduction_chart(bars(*(first >> i for i in range(count)), label=label), size))


def test_every_outcome_can_be_clicked_and_the_chosen_one_is_named():
    figure = outcomes_chart(bars(*range(40, 0, -1), label="{{PKA, F{}}}"), (440, 110), chosen=17)
    assert_legible(figure)
    assert "{PKA, F17}" in " ".join(texts(figure))
    assert len(figure.findobj(lambda artist: artist.get_gid() == "outcome-39")) == 1
    columns = ElementTree.fromstring(inline_svg(figure)).findall("*[@data-outcome]")
    assert [column.get("class") for column in columns] == [f"outcome-{i}" for i in range(40)]
    assert columns[3].findtext("title") == "{PKA, F3}: 37"


@pytest.mark.parametrize("first", [1, 12, 336, 10**2000], ids=["1", "12", "336", "huge"])
@pytest.mark.parametrize("par", [0, 5])
def test_curves_are_labelled(first, par):
    figure = curves_chart({"random": [[first, first, 1], [first, 1]], "you": [[first]], "none": []}, par=par)
    assert {"random", "you", f"par {par}"} <= set(texts(figure))
    assert_legible(figure)


def test_a_curve_is_the_median_of_runs_that_stay_where_they_ended():
    def line(runs):
        patches = curves_chart({"a": runs}).findobj(Patch)
        return next(p.get_path().vertices for p in patches if to_hex(p.get_edgecolor()) == LIGHT["assumed"])

    assert line([[100, 1], [100, 10, 2], [100, 50, 20, 5]]) == pytest.approx(line([[100, 10, 2, 2]]))


def test_inline_svg_is_themed_and_leaves_names_alone():
    names = ["<b>x</b>", "$a_1$", "Größe", LIGHT["assumed"], "遺伝子", "a\x00b"]
    chart = [Bar(name, 5, "assumed") for name in names]
    svg = inline_svg(reduction_chart(chart, (900, 150)))
    root = ElementTree.fromstring(svg)
    assert svg.startswith("<svg viewBox=")
    assert {*names[:-1], "a b"} <= {text.text for text in root.iter("text")}
    styles = " ".join(element.get("style", "") for element in root.iter())
    assert "var(--mv-assumed)" in styles
    assert not re.search("#|font-family|--mv-paper", styles)
    assert not any(element.tag == "style" or element.get("id") for element in root.iter())


def test_the_users_style_is_neither_used_nor_changed():
    plain = inline_svg(reduction_chart(bars(9, 3)))
    theirs = {"text.usetex": True, "font.size": 30, "savefig.bbox": "tight", "path.sketch": (1, 100, 2)}
    with matplotlib.style.context(["dark_background", theirs]):
        before = matplotlib.rcParams.copy()
        assert inline_svg(reduction_chart(bars(9, 3))) == plain
        assert all(matplotlib.rcParams[key] == before[key] for key in before if key != "backend")
