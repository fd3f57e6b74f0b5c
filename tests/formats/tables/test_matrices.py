"""Where a matrix in text has its names, and what may stand among its rows."""

import pytest

from mecviz import MecvizError, load
from mecviz.formats.tables.matrix import AmbiguousMatrix


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("0 1 0\n0 0 0\n0 1 0", "X1 X2 X3"),
        ("# a b c\n0 1 0\n0 0 0\n0 1 0", "a b c"),
        ("a,b,c\n0,1.5,0\n0,0,0\n0,-1e-60,0", "a b c"),
        ("0,1,2\n0,1,0\n0,0,0\n0,1,0", "0 1 2"),
        ("a,0,1,0\nb,0,0,0\nc,0,1,0", "a b c"),
        ("My graph;;;\n\n;a;b;c\na;0;0,5;0\nb;0;0;0\nc;0;1;0", "a b c"),
        (",a,b,c\nc,0,1,0\na,0,1,0\nb,0,0,0", "a b c"),
        (",0,1,2\n0,0,1,0\n1,0,0,0\n2,0,1,0", "0 1 2"),
        ("id,7,8,9\n7,0,1,0\n8,0,0,0\n9,0,1,0", "7 8 9"),
        ('"a" "b" "c"\n"a" 0 1 0\n"b" 0 0 0\n"c" 0 1 0', "a b c"),
        (",V1,V2,V3\n1,FALSE,TRUE,FALSE\n2,FALSE,FALSE,FALSE\n3,FALSE,TRUE,FALSE", "V1 V2 V3"),
        (",a.1,X2,c\na-1,0,1,0\n2,0,0,0\nc,0,1,0", "a-1 2 c"),
    ],
)
def test_a_matrix_needs_its_direction(text, names):
    a, b, c = names.split()
    with pytest.raises(AmbiguousMatrix, match=f'{a} → {b} with format="adjacency".*{b} → {a} with'):
        load(text)
    assert load(text, format="adjacency").directed == ((a, b), (c, b))
    assert load(text, format="pcalg").count() == 3


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("delimiter", ", ")
@pytest.mark.parametrize("comment", ["# draft", "# draft, not final", "# one, two, three", "# to be checked"])
@pytest.mark.parametrize(
    "rows", [["a b c", "0 1 0", "1 0 1", "0 1 0"], ["id a b c", "a - 1 0", "b 1 - 1", "c 0 1 -"]]
)
def test_a_comment_may_stand_on_any_line(rows, comment, delimiter):
    rows = [row.replace(" ", delimiter) for row in rows]
    for at in range(len(rows) + 1):
        assert load("\n".join([*rows[:at], comment, *rows[at:]])) == load("a -- b -- c")


@pytest.mark.parametrize("above", ["# made by pc", "Run 2"])
def test_a_header_behind_a_comment_sign_may_have_a_line_above_it(above):
    assert load(f"{above}\n# a b c d\n0 1 0 0\n1 0 0 0\n0 0 0 0\n0 0 0 0") == load("a -- b; c; d")


def test_a_name_may_begin_with_a_comment_sign():
    assert load(",a,# of visits\na,0,1\n# of visits,1,0").nodes == ("a", "# of visits")


def test_a_column_of_words_after_the_entries_is_named_as_the_cause():
    with pytest.raises(MecvizError, match="at most one more: the first"):
        load("a,b,name\n0,1,a\n1,0,b", format="adjacency")
