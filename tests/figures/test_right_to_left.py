"""With Hebrew and Arabic names, a figure still has each cause on the left of its arrow."""

import io
import re
import warnings
from itertools import product
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.text import Text
from PIL import Image

from mecviz import MEC
from mecviz.figures.charts.bars import Bar
from mecviz.figures.charts.reduction import reduction_chart
from mecviz.figures.export import figure_bytes
from mecviz.figures.sheets import matplotlib_sheet
from mecviz.figures.sheets.sheet import Sheet, saved
from mecviz.figures.sheets.svg import inline_svg
from mecviz.figures.sizes import shortened, text_width, wrapped
from mecviz.text import arrow, isolated

COFFEE, SLEEP, FOCUS = "קפה", "שעות שינה בלילה", "تركيز"
KNOWN = MEC(undirected=[(COFFEE, SLEEP), (SLEEP, FOCUS)]).given([(COFFEE, SLEEP)])
ISOLATED = re.compile("\u2068[^\u2068\u2069]*\u2069")


@pytest.fixture(params=["installed", "before 3.11"])
def any_matplotlib(request, monkeypatch):
    if request.param != "installed":
        monkeypatch.setattr(matplotlib_sheet, "KNOWS_ISOLATES", False)


def all_isolated(line):
    """No isolate is left open or closed twice, and no Hebrew or Arabic letter is outside one."""
    return not re.search("[\u2068\u2069\u0590-\u06ff]", ISOLATED.sub("", line))


def test_isolates_have_no_width():
    assert text_width(arrow((COFFEE, FOCUS))) == text_width(f"{COFFEE} → {FOCUS}")


def test_each_line_keeps_its_names_isolated_wherever_it_is_broken_or_cut():
    label = arrow((SLEEP, f"{FOCUS} {FOCUS} 2"))
    for width, most in product(range(5, 260, 3), (1, 2, 5)):
        lines = [*wrapped(label, width, 12, most), shortened(label, width, 12)]
        assert all(map(all_isolated, lines)), lines
    assert wrapped(label, 70, 12, 5)[:2] == [isolated("שעות שינה"), isolated("בלילה")]


@pytest.mark.usefixtures("any_matplotlib")
def test_svg_leaves_the_isolates_to_its_viewer():
    chart = reduction_chart([Bar(arrow((COFFEE, FOCUS)), 3, "assumed", 1)], pair=(COFFEE, SLEEP))
    for svg in (inline_svg(chart), figure_bytes(chart, "svg"), figure_bytes(KNOWN.figure("tree"), "svg")):
        lines = [text.text for text in ElementTree.fromstring(svg).iterfind(".//{*}text")]
        assert all(map(all_isolated, lines))
        assert any(f"{isolated(COFFEE)} → \u2068" in line for line in lines)
    assert "direction: ltr" in ElementTree.fromstring(inline_svg(chart)).get("style")


def test_an_older_matplotlib_is_given_no_isolate_even_after_an_svg(monkeypatch):
    monkeypatch.setattr(matplotlib_sheet, "KNOWS_ISOLATES", False)
    figure = KNOWN.figure("reduction")
    figure_bytes(figure, "svg")
    drawn = " ".join(text.get_text() for text in figure.findobj(Text))
    assert f"{COFFEE} → " in drawn and not re.search("[\u2068\u2069]", drawn)


@pytest.mark.parametrize("format", ["png", "pdf"])
def test_no_glyph_is_missing(format):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        figure_bytes(KNOWN.figure("tree"), format)
    assert [str(warning.message) for warning in caught if "Glyph" in str(warning.message)] == []


def widths_of_words(line):
    """Of the stretches of ink between wide gaps, from the left."""
    sheet = Sheet(600, 60)
    sheet.write(300, 30, line, 30)
    inked = np.flatnonzero(np.array(Image.open(io.BytesIO(saved(sheet, "png"))).convert("L")).min(0) < 128)
    return [np.ptp(word) for word in np.split(inked, np.flatnonzero(np.diff(inked) > 7) + 1)]


@pytest.mark.parametrize("letter", ["ש", "س"], ids=["Hebrew", "Arabic"])
def test_a_png_has_the_cause_on_the_left(letter):
    short_cause, _, long_effect = widths_of_words(arrow((letter, letter * 6)))
    assert long_effect > 3 * short_cause


def test_tikz_has_no_isolate_and_draws_from_cause_to_effect():
    picture = MEC(undirected=[(isolated(COFFEE), FOCUS)]).given([(isolated(COFFEE), FOCUS)]).export("tikz")
    assert not re.search("[\u2068\u2069]", picture)
    assert re.search(rf"\(n1\) .*{COFFEE}", picture) and re.search(r"assumed.*\(n1\) -- \(n2\)", picture)
