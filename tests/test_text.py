"""Names that are written from right to left, and consoles with a narrow code page."""

import io
from contextlib import redirect_stdout

import pytest

from mecviz import MEC, MecvizError, example, load
from mecviz.text import arrow, braces, for_console, isolated, linked, listed

COFFEE, SLEEP, FOCUS, STRESS = "קפה", "שינה", "تركيز", "לחץ"


def bracketed(text):
    return text.replace("\u2068", "[").replace("\u2069", "]")


def printed(value, encoding):
    pipe = io.TextIOWrapper(io.BytesIO(), encoding)
    with redirect_stdout(pipe):
        print(value() if callable(value) else value, end="", flush=True)
    return pipe.buffer.getvalue().decode(encoding).replace("\r\n", "\n")


@pytest.mark.parametrize("name", ["a", "Größe", "遺伝子", "сон", 7, (1, 2), ""])
def test_other_names_are_left_alone(name):
    assert isolated(name) == str(name)


@pytest.mark.parametrize("name", [COFFEE, FOCUS, f"x {COFFEE} 2", "٣", "a\u202eb"], ids=ascii)
def test_a_name_that_would_turn_its_neighbours_round_is_isolated_once(name):
    assert isolated(name) == isolated(isolated(name)) == f"\u2068{name}\u2069"


def test_each_name_is_isolated_and_no_link():
    assert bracketed(linked([COFFEE, "b", FOCUS], "—")) == f"[{COFFEE}] — b — [{FOCUS}]"
    assert bracketed(braces([COFFEE, SLEEP])) == f"{{[{COFFEE}], [{SLEEP}]}}"
    arrows = listed([arrow((COFFEE, SLEEP)), arrow((SLEEP, FOCUS))])
    assert bracketed(arrows) == f"[{COFFEE}] → [{SLEEP}] and [{SLEEP}] → [{FOCUS}]"


def sentences():
    """One of each kind in which the core puts a name beside an arrow or a line."""
    a, b, c, d = COFFEE, SLEEP, FOCUS, STRESS
    chain = MEC(undirected=[(a, b), (b, c)])
    yield chain.given([(a, b)]).implied()[b, c]
    yield chain.given([(a, b)]).explain()
    yield MEC(undirected=[(a, b), (b, c), (a, c)]).given([(a, b), (b, c)]).implied()[a, c]
    diamond = MEC(undirected=[(a, b), (b, c), (c, d), (d, a), (a, c)])
    yield diamond.given([(b, c), (c, d)]).implied()[a, d]
    yield MEC(directed=[(a, b), (c, b)]).given([(b, a)]).explain()
    for refused in (
        lambda: MEC(directed=[(a, b)]),
        lambda: MEC(directed=[(a, b), (b, c), (c, a)]),
        lambda: MEC(directed=[(a, b), (c, b)], undirected=[(b, d)]),
        lambda: MEC(undirected=[(a, b), (b, c), (c, d), (d, a)]),
        lambda: chain.given([(a, a)]),
    ):
        with pytest.raises(MecvizError) as refusal:
            refused()
        yield refusal.value


def test_no_sentence_of_the_core_has_a_bare_name():
    for sentence in map(str, sentences()):
        assert "→" in sentence or "—" in sentence
        for name in (COFFEE, SLEEP, FOCUS, STRESS):
            assert bracketed(sentence).count(f"[{name}]") == sentence.count(name), sentence


def test_an_arrow_that_was_copied_from_the_page_can_be_given():
    mec = MEC(undirected=[(COFFEE, SLEEP), (SLEEP, FOCUS)])
    assert mec.given(arrow((COFFEE, SLEEP))).knowledge == ((COFFEE, SLEEP),)


@pytest.mark.parametrize(
    ("encoding", "text", "expected"),
    [
        ("utf-8", f"{arrow((COFFEE, 'b'))} × 10¹⁵", f"{arrow((COFFEE, 'b'))} × 10¹⁵"),
        ("cp1252", "Größe → b — c", "Größe -> b — c"),
        ("cp1252", "1.23 × 10¹⁵", "1.23 × 10^15"),
        ("cp1251", "сон ← b × 2", "сон <- b x 2"),
        ("cp1255", arrow((COFFEE, SLEEP)), f"{COFFEE} -> {SLEEP}"),
        ("ascii", "遺 … ✓", r"\u907a ... ok"),
    ],
    ids=ascii,
)
def test_a_console_gets_what_it_can_write(encoding, text, expected):
    assert printed(lambda: for_console(text), encoding) == expected


@pytest.mark.parametrize("encoding", ["cp1252", "cp1251", "ascii"])
def test_explanations_reasons_and_errors_print_in_any_code_page(encoding):
    known = example("paper-2").given("1 -> 2; 3 -> 6")
    assert printed(known.explain(), encoding).endswith("it forces 6 -> 3")
    assert printed(known.implied()["5", "7"], encoding).startswith("7 -> 5 would force 5 -> 3")
    assert printed(MecvizError("a → b"), encoding) == "a -> b"
    (component,) = MEC(undirected=[("遺", "b")]).explain()
    assert printed(component, encoding) == r"<Component {\u907a, b}: 2>"
    assert printed(component.terms[0], encoding) == r"<Term {\u907a, b}: 2>"


def test_an_arrow_that_is_copied_from_the_page_reads_as_it_looked():
    assert load(linked(["גשם", "בוץ", "x"])).nodes == ("גשם", "בוץ", "x")
    assert load("café -- sleep").given("cafe\u0301 -> sleep").count() == 1
