import re

import pytest

from mecviz import MEC, example


def tikz(mec):
    return mec.export("tikz")


def test_every_edge_is_drawn_in_a_style_that_the_picture_defines():
    picture = tikz(example("paper-2").given([(2, 1), (3, 6)]))
    edges = re.findall(r"\\draw\[(\w+)\] \(n(\d)\) -- \(n(\d)\);", picture)
    assert len(edges) == 13
    assert {("assumed", "2", "1"), ("implied", "5", "7"), ("undecided", "3", "4")} <= set(edges)
    assert set(re.findall(r"(\w+)/\.style", picture)) == {"vertex"} | {kind for kind, _, _ in edges}
    assert set(re.findall(r"mv-\w+", picture)) == set(re.findall(r"definecolor\{(.*?)\}", picture))


def test_the_picture_is_the_right_way_up():
    places = re.findall(r"at \((\S+), (\S+)\)", tikz(example("paper-2")))
    assert float(places[0][1]) > float(places[1][1])


@pytest.mark.parametrize(
    ("name", "typeset"),
    [
        ("$a_1$", r"{\$a\_1\$}"),
        ("<b>", r"{\textless{}b\textgreater{}}"),
        ("a%b#&", r"{a\%b\#\&}"),
        (r"\input{x}", r"{\textbackslash{}input\{x\}}"),
        ("^^5c", r"{\textasciicircum{}\textasciicircum{}5c}"),
        ("Gro\u0308ße", "{Größe}"),
        ("TNF-α", r"{TNF{-}\ensuremath{\alpha}}"),
        ("a\n[b]\r", r"{a}\\{{[}b{]} }"),
    ],
)
def test_names_stay_text(name, typeset):
    assert f" {{{typeset}}};\n" in tikz(MEC(nodes=[name]))
