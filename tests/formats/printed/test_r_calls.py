"""R's matrix() and caugi(), which are read and not run."""

import numpy as np
import pytest

from mecviz import MecvizError, load
from mecviz.formats.tables.matrix import AmbiguousMatrix

pytestmark = pytest.mark.filterwarnings("error")

COLLIDER = np.array([[0, 1, 0], [0, 0, 0], [0, 1, 0]])  # row → column
BY_COLUMN, BY_ROW = (", ".join(map(str, COLLIDER.flatten(order))) for order in "FC")


@pytest.mark.parametrize(
    "call",
    [
        f"matrix(c({BY_COLUMN}), 3, 3)",
        f"amat <- matrix(c({BY_COLUMN}), 3)",
        f"matrix(ncol = 3L, data = c({BY_COLUMN}), byrow = F);",
        f"matrix(c({BY_ROW}), nrow=3, byrow=TRUE)",
        f"matrix(c({BY_ROW}), 3, 3, T)",
        f"> m = matrix(c({BY_ROW}),\n+   3, byrow = TRUE)",
        "matrix(c(0L,0L,0L,  # from X1\n 1L,0L,1L,\n 0L,0L,0L), 3, 3)",
        "matrix(c(F,F,F, T,F,TRUE, F,F,FALSE), 3, 3)",
        "matrix(c(NA,0,0, -1e-3,NA,.5, 0,0,NA), 3, 3)",
    ],
)
def test_a_matrix_fills_by_column_unless_told(call):
    assert load(call, format="adjacency").directed == (("X1", "X2"), ("X3", "X2"))
    assert load(call, format="pcalg").count() == 3
    with pytest.raises(AmbiguousMatrix):
        load(call)


@pytest.mark.parametrize("sides", ["{0}, {0}", "NULL, {0}", "{0}, NULL", "from = {0}, to = {0}"])
@pytest.mark.parametrize("names", [("a", "b, c", "# d"), ("cause", "to", "7"), ("1", "2", "3")])
def test_dimnames(sides, names):
    vector = "c({})".format(", ".join(f'"{name}"' for name in names))
    mec = load(f"matrix(c({BY_COLUMN}), 3, 3, dimnames = list({sides.format(vector)}))", format="adjacency")
    assert mec.directed == ((names[0], names[1]), (names[2], names[1]))


def test_two_columns_of_names_are_arrows():
    triangle = load("a -- b -- c -- a")
    assert triangle.given('matrix(c("a", "c", "b", "b"), 2, 2)').knowledge == (("a", "b"), ("c", "b"))
    whitelist = 'matrix(c("b", "a", "b", "c"), ncol=2, byrow=TRUE, dimnames=list(NULL, c("to", "from")))'
    assert triangle.given(whitelist).knowledge == (("a", "b"), ("c", "b"))


@pytest.mark.parametrize(
    ("call", "same"),
    [
        ("caugi(a %-->% b %-->% c + d)", "a -> b -> c; b -> d"),
        ("caugi(a + b %-->% c, e, nodes = c('f'))", "a -> c <- b; e; f"),
        ("caugi(a %-->% (b + c) %-->% `d e`)", 'a -> b -> "d e" <- c <- a'),
        ("caugi(a %---% b)", "a -- b"),
    ],
)
def test_caugi(call, same):
    assert load(call) == load(same)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        ("matrix(c(0, 1), 3, 3)", "2 values, which do not fill 3 by 3"),
        ("matrix(c(0, 1, 0, 1, 0, 1), 2, 3)", "neither a square"),
        ("matrix(c(0, 1), c(1, 0))", "Expected a whole number"),
        ("matrix(c(0, 1, 1, 0), n, n)", "“n”. R is not run"),
        ("matrix(c(rep(0, 4)), 2)", "R is not run"),
        ("matrix(c(a, b), 1)", "“a”. R is not run"),
        ("matrix(c(0, 1, 1, 0), 2, byrow = flag)", "TRUE or FALSE"),
        ("matrix(c(0, 1, 1, 0), 2, by = TRUE)", "takes only"),
        ("matrix(c(0, 1, 1, 0), 2, dimnames = list(v, v))", "“v”. R is not run"),
        ("matrix(c(0, 1, 1, 0), 2, dimnames = list(NULL, c('a')))", "do not fit"),
        ("m <- matrix(c(0, 1, 1, 0), 2)\nm[1, 2] <- 0", "follows matrix"),
        ("matrix(c(0, 1, 1, 0), 2", "not closed"),
        ("caugi(a %o->% b %<->% c)", "outside a CPDAG: a o-> b and b <-> c"),
        ("caugi(a %-->% b + c %-->% d)", "two readings"),
        ("caugi(a %-->% )", "found nothing"),
        ("caugi(a %>% b)", "Expected nodes"),
        ('caugi(from = "a", edge = "-->", to = "b")', "from= is not read"),
    ],
)
def test_what_needs_r_is_refused(call, cause):
    with pytest.raises(MecvizError, match=cause):
        load(call)
