import re
from importlib.resources import files

import pytest

from mecviz.app.runtime.assets import STYLES

ALL_STYLES = STYLES + (files("mecviz.site") / "static" / "site.css").read_text(encoding="utf-8")


def selectors_of(styles):
    return re.findall(r"([^{}]+)\{", re.sub(r"/\*.*?\*/", "", styles, flags=re.DOTALL))


def reaching_past_has(styles):
    """The selectors in which `:has()` chooses an ancestor or a sibling of what is styled."""
    found = []
    for selectors in selectors_of(styles):
        flat = selectors
        while "(" in flat:  # innermost brackets first; "§" stands for those that hold a :has()
            flat = re.sub(r"(:has)?\(([^()]*)\)", lambda m: "§" if m[1] or "§" in m[2] else "", flat)
        if any(re.search(r"§.*[ >+~]", selector.strip()) for selector in flat.split(",")):
            found.append(selectors.strip())
    return found


@pytest.mark.parametrize("selector", [".a:has(> .b) > i", ".a:not(:has(.b)) i", "b, .a:has(.b, .c).d + i"])
def test_the_search_finds_them(selector):
    assert reaching_past_has(f".a .b:has(> .c) {{ top: 0 }} {selector} {{ top: 0 }}") == [selector]


def test_no_rule_styles_what_lies_beyond_a_has():
    """With one such rule, Chromium restyles the whole page whenever an element comes or goes."""
    assert reaching_past_has(ALL_STYLES) == []


def empty_within_has(styles):
    """Find the selectors that have `:empty` inside a `:has()`, at any depth."""
    found = []
    for selectors in selectors_of(styles):
        open_brackets = []
        for token in re.findall(r":has\(|:empty|[()]", selectors):
            if token == ")":
                open_brackets.pop()
            elif token != ":empty":
                open_brackets.append(token)
            elif ":has(" in open_brackets:
                found.append(selectors.strip())
                break
    return found


@pytest.mark.parametrize("selector", [".a:not(:has(.b:not(:empty)))", ".a:has(:is(.b)):has(.c:empty)"])
def test_the_search_finds_empty_within_has(selector):
    harmless = ".a:not(:empty) + .b:has(> .c):empty"
    assert empty_within_has(f"{harmless} {{ top: 0 }} {selector} {{ top: 0 }}") == [selector]


def test_no_has_asks_whether_an_element_is_empty():
    """WebKit does not restyle when it fills or empties (WebKit bug 286403). Write `:has(.card > *)`."""
    assert empty_within_has(ALL_STYLES) == []


def test_text_decoration_has_one_value():
    """WebKit drops `text-decoration: underline dotted`. Give the style and the thickness apart."""
    assert re.findall(r"text-decoration: [\w-]+ [^;}]+", ALL_STYLES) == []
