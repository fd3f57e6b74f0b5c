"""Every scene of the guide, each tab, an exercise and a user's files, in WebKit and Firefox at two widths."""

import csv
import re
import socket
from contextlib import closing
from io import StringIO

import openpyxl
import pytest
from app.guide.learner import MOVES
from app.orchard import orchard

import mecviz
from mecviz.app.guide.contents import SCENES
from mecviz.app.runtime.assets import STYLES
from scripts.engines.drivers import ENGINES, SITE, WINDOWS
from scripts.engines.visitor import Visitor
from scripts.front_end import serve_folder

TABS = ("Why", "Question", "Data", "Experiments", "DAGs", "Edges", "Steps", "Open / save")


@pytest.fixture(scope="module", params=[f"{engine}-{device}" for engine in ENGINES for device in WINDOWS])
def engine(request, tmp_path_factory, site):
    """A browser with the site open, so that Python starts only once in each."""
    assert [name for _, name in socket.if_nameindex()] == ["lo"], "Run this with `make browsers`."
    name, device = request.param.split("-")
    engine = ENGINES[name](device, tmp_path_factory.mktemp(request.param))
    with closing(engine):
        Visitor(engine).open(site)
        yield engine


@pytest.fixture
def visitor(engine, request):
    visitor = Visitor(engine)
    yield visitor
    visitor.save_sheets(f"{request.node.callspec.id}-{request.node.originalname.removeprefix('test_')}")


@pytest.fixture(scope="module")
def site():
    with serve_folder(SITE) as address:
        yield address


def test_styles(visitor):
    """An engine silently drops a declaration that it does not understand."""
    blocks = re.findall(r"\{([^{}]*)\}", re.sub(r"/\*.*?\*/", "", STYLES, flags=re.DOTALL))
    dropped = """return arguments[0].flatMap((block) => block.split(";")
        .map((one) => one.replace("!important", "").trim())
        .filter((one) => one && !one.startsWith("-webkit-") && !block.includes(`-webkit-${one}`))
        .filter((one) => !CSS.supports(one)))"""
    assert visitor.engine.run(dropped, blocks) == []


def test_guide(visitor):
    assert tuple(visitor.engine.run("return [innerWidth, innerHeight]")) in WINDOWS.values()
    for name, scene in SCENES.items():
        assert visitor.text(".mv-guide h2") == scene.title
        visitor.look(name)
        if scene.guess:
            visitor.press(last_of=".mv-choices button")
        for move in MOVES[name]:
            visitor.press(move) if isinstance(move, str) else visitor.tap(*move)
        visitor.look(f"{name}, done")
        assert visitor.text(".mv-lesson"), f"The task of {name} could not be done."
        visitor.press(last_of=".mv-turning button")
    assert visitor.faults == {}


def test_tabs(visitor):
    visitor.follow("v=2&example=sachs")
    assert visitor.text(".mecviz-count") == "336"
    visitor.tap("Mek", "Erk")
    assert visitor.text(".mecviz-count") == "252"
    visitor.press("Question")
    visitor.choose("Cause", "Erk")
    visitor.choose("Effect", "Akt")
    for tab in TABS:
        visitor.press(tab)
        assert tab in visitor.text("[role=tab][aria-selected=true]") or tab == "Open / save"
        visitor.look(tab)
    visitor.press("Experiments")
    visitor.press(last_of=".mv-ranking tbody tr:first-child td:first-child button")
    visitor.look("an experiment")
    visitor.press("✎ Edit")
    visitor.tap("Erk")
    visitor.look("the editor")
    visitor.press("Share")
    visitor.wait_for("dialog[open]", "link")
    visitor.look("Share")
    assert visitor.faults == {}


def test_exercise(visitor):
    link = mecviz.example("paper-2").given("3 -> 6").exercise_link("http://127.0.0.1/", "Think.", "implied")
    visitor.follow(link.partition("#")[2])
    visitor.tap("6", "7")
    visitor.look("the question")
    for button in ("Commit to it", "Show the answer"):
        visitor.press(button)
        visitor.look(button)
    assert "5 → 7" in visitor.text(".mv-outcome") and visitor.faults == {}


def write_workbook(path, rows):
    book = openpyxl.Workbook()
    header, *measurements = rows
    book.active.append(header)
    for row in measurements:
        book.active.append(list(map(float, row)))
    book.save(path)


def test_files(visitor, tmp_path):
    (tmp_path / "orchard.csv").write_text(orchard())
    write_workbook(tmp_path / "orchard.xlsx", csv.reader(StringIO(orchard())))
    for name in ("orchard.csv", "orchard.xlsx"):
        visitor.follow("v=2&tab=data&example=coffee")
        visitor.upload(tmp_path / name)
        visitor.wait_for(".mv-pane", "Learn the class")
        visitor.look(name)
        visitor.press("Learn the class")
        assert f"400 rows of {name}" in visitor.text(".mv-pane")
        assert visitor.text(".mecviz-count") == "1"
        visitor.look(f"{name}, learned")
    assert visitor.faults == {}
