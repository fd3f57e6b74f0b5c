"""What `mecviz site` writes, on a static host and under `--serve`."""

import re
import shutil
import subprocess
import sys
from itertools import combinations
from random import Random
from xml.etree import ElementTree

import openpyxl
from playwright.sync_api import expect

import mecviz
from mecviz.cli import main
from mecviz.document.saved import link
from mecviz.figures.palette import DARK
from mecviz.public.mec import document_of
from scripts.front_end import Screen, serve_folder

# As on a Windows machine whose registry calls scripts plain text.
WITH_WRONG_TYPES = """
import mimetypes, mecviz.cli
for suffix in (".js", ".html"):
    mimetypes.add_type("text/plain", suffix)
mecviz.cli.main()
"""
# Notes each count that can be seen, in every frame from the first.
WATCH_COUNTS = """window.counts = new Set();
const look = () => {
    const count = document.querySelector(".mecviz-count");
    const ways = { opacityProperty: true, visibilityProperty: true };
    if (count?.checkVisibility(ways)) counts.add(count.textContent);
    requestAnimationFrame(look);
};
look();"""


def slow_link():
    draw, edges = Random(0), list(combinations(range(60), 2))
    hard = mecviz.MEC(undirected=edges).with_budget(10**8).given([e for e in edges if draw.random() < 0.1])
    return link.write(document_of(hard))


def archives(visit):
    """The archives that have been asked for."""
    return [found[1] for url in visit.requested if (found := re.search(r"(\w+)\.zip", url))]


def test_the_site_takes_panels_and_a_theme_and_is_served_whatever_the_machines_types(visit, tmp_path):
    options = ["a -- b -- c", "--panels", "dags", "--theme=dark", "--serve", "--port=0"]
    command = [sys.executable, "-c", WITH_WRONG_TYPES, "site", tmp_path, *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            screen = visit(next(found[0] for line in server.stdout if (found := re.search(r"http\S+", line))))
        finally:
            server.terminate()
    expect(screen.count).to_have_text("3")
    expect(screen.root.get_by_role("tab")).to_have_text(["DAGs"])
    assert screen.background() == DARK["paper"]


def test_the_site_reads_draws_and_saves_without_numpy(revisit, site, tmp_path):
    screen = revisit(site)
    (tmp_path / "mine.dot").write_text('digraph { rain -> wet -> "<b>slip</b>" }')
    screen.tab("Open / save")
    screen.root.get_by_label("Upload a graph").set_input_files(tmp_path / "mine.dot")
    expect(screen.count).to_have_text("3")
    screen.tap("rain", "wet")
    expect(screen.plot.locator("text")).to_contain_text(["3", "1", "whole class", "rain → wet"])
    formats = screen.root.get_by_label("Format").evaluate("(list) => [...list].map((item) => item.value)")
    assert "svg graph" in formats and not any(format.startswith(("png", "pdf")) for format in formats)
    for format in formats:
        if format.startswith("svg"):
            assert "rain" in "".join(ElementTree.parse(screen.download(format=format)).getroot().itertext())
        elif format != "bnlearn":
            assert "rain" in screen.download(format=format).read_text(encoding="utf-8")
    screen.paste('{"nodes": ' + "[" * 100_000)
    expect(screen.status).to_contain_text("nested")
    screen.paste("a,b\n0,1\n1,0")
    expect(screen.status).to_have_text(re.compile(r"^That needs NumPy[^.]*notebook[^.]*\.$"))


def test_the_site_estimates_an_effect_from_uploaded_data(revisit, site, tmp_path):
    draw = Random(0)
    rows = (",".join(f"{draw.gauss():.3f}" for _ in range(4)) for _ in range(30))
    (tmp_path / "data.csv").write_text("\n".join(["stress,coffee,sleep,focus", *rows]))
    screen = revisit(site, f"v={link.VERSION}&tab=question&example=coffee")
    screen.tap("coffee")
    screen.tap("focus")
    screen.root.locator("input[type=file]").set_input_files(tmp_path / "data.csv")
    effect = mecviz.example("coffee").effect("coffee", "focus", data=tmp_path / "data.csv")
    expected = [f"{case.estimate:.2f} (".replace("-", "−") for case in effect.cases if case.estimate]
    assert len(expected) == 2
    expect(screen.root.locator(".mv-pane td")).to_contain_text(expected)
    screen.press("Remove it")


def test_the_site_edits_hides_the_same_dag_as_python_and_stops(revisit, site):
    screen = revisit(site, f"v={link.VERSION}&tab=experiments&example=sachs")
    screen.press("Challenge")
    screen.press("Start")
    explorer = mecviz.explore(mecviz.example("sachs"))
    explorer.challenge(1)
    shared = link.read(screen.page.url.partition("#")[2])[0]
    assert shared.in_challenge and set(shared.truth.arrows) == set(document_of(explorer.mec).truth.arrows)

    screen.root.get_by_label("Example").select_option(label="New graph")
    screen.settle()
    for x in (100, 250, 400):
        screen.graph.click(position={"x": x, "y": 150})
        screen.settle()
    for name in "abbc":
        screen.tap(name)
    expect(screen.reloaded().count).to_have_text("3")

    screen.page.evaluate("(fragment) => (location.hash = fragment)", slow_link())
    screen.button("Stop").click()
    expect(screen.status).to_have_text("Stopped. Nothing has changed.")
    expect(screen.count).to_have_text("3")


def test_the_site_goes_on_offline(visit, site):
    screen = visit(site)
    expect(screen.page).to_have_url(re.compile(r"#v=\d+&tab=\w+&example=coffee$"))
    screen.page.context.route("**/*.zip?*", lambda route: route.abort())
    screen.tap("stress", "coffee")
    screen.paste("digraph { a -> b }")
    expect(screen.status).to_contain_text("could not be loaded. Check the connection")
    screen.press("Share")
    expect(screen.root.get_by_role("dialog")).to_contain_text("The QR code could not be loaded.")
    expect(screen.root.get_by_label("Link")).to_have_value(screen.page.url)
    screen.press("Close")

    screen.page.context.route("**/*.zip?*", lambda route: route.fulfill(body="<p>Sign in to this network"))
    screen.paste("digraph { a -> b }")
    expect(screen.status).to_contain_text("could not be loaded. Check the connection")
    screen.page.context.unroute_all()
    screen.paste("digraph { a -> b }")
    expect(screen.count).to_have_text("2")


def test_the_site_fetches_the_reader_of_workbooks_when_one_comes(visit, site, tmp_path):
    book, draw = openpyxl.Workbook(), Random(0)
    book.active.append(["stress", "coffee", "sleep", "focus"])
    for _ in range(30):
        book.active.append([draw.gauss() for _ in range(4)])
    book.save(tmp_path / "survey.xlsx")
    screen = visit(f"{site}#v={link.VERSION}&tab=question&example=coffee")
    screen.tap("coffee")
    screen.tap("focus")
    assert archives(visit) == []

    field = screen.root.locator("input[type=file]")
    screen.page.context.route("**/et_xmlfile.zip?*", lambda route: route.abort())
    field.set_input_files(tmp_path / "survey.xlsx")
    expect(screen.status).to_contain_text("(openpyxl) could not be loaded. Check the connection")
    screen.page.context.unroute_all()
    field.set_input_files(tmp_path / "survey.xlsx")
    effect = mecviz.example("coffee").effect("coffee", "focus", data=tmp_path / "survey.xlsx")
    expected = [f"{case.estimate:.2f} (".replace("-", "−") for case in effect.cases if case.estimate]
    assert len(expected) == 2
    expect(screen.root.locator(".mv-pane td")).to_contain_text(expected)
    assert set(archives(visit)) == {"python_stdlib", "defusedxml", "et_xmlfile", "openpyxl"}


def test_a_link_shows_no_other_graph_or_count_while_it_loads(visit, site):
    page = visit.page()
    page.add_init_script(WATCH_COUNTS)
    page.goto(f"{site}#v={link.VERSION}&example=sachs")
    expect(page.get_by_text("Opening the link…")).to_be_visible()
    expect(page.locator(".mv-loading figure")).to_be_hidden()
    expect(Screen(page).count).to_have_text("336")
    assert page.evaluate("[...counts]") == ["336"] and archives(visit) == []


def test_a_link_that_is_slow_to_count_shows_no_other_count_and_can_be_stopped(visit, address):
    page = visit.page()
    page.add_init_script(WATCH_COUNTS)
    page.goto(f"{address}#{slow_link()}")
    expect(page.get_by_text("Counting the DAGs of this link…")).to_be_visible(timeout=60_000)
    assert page.evaluate("[...counts]") == []
    page.get_by_role("button", name="Stop").click()
    expect(Screen(page).count).to_have_text("8")
    expect(page.get_by_role("alert")).to_contain_text("not the link's")


def test_an_unexpected_error_has_its_traceback_in_the_console(revisit, site):
    page, lines = revisit(site).page, []
    page.on("console", lambda message: lines.append(message.text))
    press = """(tab) => { tab.dataset.args = '["no such tab"]'; tab.click(); }"""
    with page.expect_console_message(lambda message: message.text.startswith("KeyError")):
        page.get_by_role("tab").first.evaluate(press)
    expect(Screen(page).status).to_contain_text("That failed. KeyError")
    assert any(re.search(r'mecviz/app/runtime/screen.py", line \d+, in show_tab', line) for line in lines)


def test_a_site_that_could_not_be_compiled_says_so_and_works(visit, tmp_path, monkeypatch, capsys):
    which = shutil.which
    with monkeypatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
        patch.setattr(shutil, "which", lambda name, **where: None if name == "node" else which(name, **where))
        assert main(["site", str(tmp_path / "site"), "a -- b -- c"]) == 0
    assert "slowly as it could: Node.js was not found" in capsys.readouterr().err
    with serve_folder(tmp_path / "site") as address:
        screen = visit(address)
        expect(screen.count).to_have_text("3")
        screen.paste("digraph { a -> b }")
        expect(screen.count).to_have_text("2")


def test_the_site_says_so_when_a_file_is_missing(browser, site):
    with browser.new_context() as context:
        context.route("**/modules.bin*", lambda route: route.fulfill(status=404))
        page = context.new_page()
        page.goto(site)
        expect(page.get_by_role("status")).to_contain_text("modules.bin is missing")
        expect(page.locator("figure svg")).to_be_visible()
