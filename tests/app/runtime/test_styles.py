import re
from importlib.resources import files

import pytest

from mecviz.app.runtime.assets import STYLES


def reaching_past_has(styles):
    """The selectors in which `:has()` chooses an ancestor or a sibling of what is styled."""
    found = []
    for selectors in re.findall(r"([^{}]+)\{", re.sub(r"/\*.*?\*/", "", styles, flags=re.DOTALL)):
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
    site = (files("mecviz.site") / "static" / "site.css").read_text(encoding="utf-8")
    assert reaching_past_has(STYLES + site) == []
