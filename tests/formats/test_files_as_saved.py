"""A file as people save it gives the result of the clean one, or a message."""

import pytest

from mecviz import MecvizError, load
from mecviz.formats.source import Upload
from mecviz.public.mec import document_of

CLEAN = load("Größe -- NA; NA -> 001; p44/42 -> 001")
TABLES = {
    "table": "from,to\nGröße,NA\nNA,Größe\nNA,001\np44/42,001\n",
    "matrix": ",Größe,NA,001,p44/42\nGröße,0,-1,0,0\nNA,-1,0,-1,0\n001,0,1,0,1\np44/42,0,0,-1,0\n",
}
TEXTS = TABLES | {
    "typed": "Größe -- NA\nNA -> 001 <- p44/42\n",
    "tetrad": "Graph Nodes:\nGröße;NA;001;p44/42\n\nGraph Edges:\n1. Größe --- NA\n2. NA --> 001\n"
    "3. p44/42 --> 001\n",
    "dot": 'digraph {\nGröße -> NA [dir=none]\n{NA "p44/42"} -> 001\n}\n',
}
LAYOUTS = {
    "semicolons": lambda text: text.replace(",", ";"),
    "tabs": lambda text: text.replace(",", "\t"),
    "stray spaces": lambda text: text.replace(",", " , ").replace("\n", "\xa0\n"),
    "blank rows": lambda text: text.replace("\n", "\n\n,,\n"),
    "trailing cells": lambda text: text.replace("\n", ",,\n"),
    "a title": lambda text: "Edges from PC to share,,\n\n" + text,
    "Excel's hint": lambda text: "sep=;\n" + text.replace(",", ";"),
    "capitals": lambda text: text.replace("from,to", "FROM,To"),
}


@pytest.mark.parametrize("text", TEXTS.values(), ids=TEXTS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_encodings_and_line_ends(text, encoding):
    for end in ("\n", "\r\n", "\r"):
        assert load(Upload("g", text.replace("\n", end).encode(encoding))) == CLEAN


@pytest.mark.parametrize("text", TABLES.values(), ids=TABLES)
@pytest.mark.parametrize("change", LAYOUTS.values(), ids=LAYOUTS)
def test_layouts(text, change):
    assert load(Upload("g.csv", change(text).encode())) == CLEAN


def test_windows_1252_is_read_and_said_to_be():
    with pytest.warns(UserWarning, match="Windows-1252"):
        mec = load(Upload("g.csv", TABLES["table"].encode("cp1252")))
    assert mec == CLEAN
    assert "Windows-1252" in document_of(mec).note


@pytest.mark.parametrize(
    ("name", "encoding"), [("Возраст", "cp1251"), ("ciało", "cp1250"), ("年齢", "cp932")]
)
def test_another_code_page_must_be_named(name, encoding):
    upload = Upload("g.csv", f"from,to\nx,{name}\n".encode(encoding))
    with pytest.raises(MecvizError, match=r"line 2 .* encoding="):
        load(upload)
    assert load(upload, encoding=encoding).nodes == ("x", name)


@pytest.mark.parametrize(
    ("content", "encoding", "cause"),
    [
        (b"PK\x03\x04....", None, "save the sheet as CSV"),
        (b"some text \x00 and then more", None, "zero bytes"),
        (b"a -- \xff", "utf-8", "not valid utf-8"),
        (b"a -- b", "klingon", "no text encoding"),
    ],
)
def test_what_is_not_text(content, encoding, cause):
    with pytest.raises(MecvizError, match=cause):
        load(Upload("g", content), encoding=encoding)
