"""What `mecviz site` writes, on a static host and under `--serve`."""

import re
import subprocess
import sys
from itertools import combinations
from random import Random
from xml.etree import ElementTree

from playwright.sync_api import expect

import mecviz
from mecviz.document.saved import link
from mecviz.figures.palette import DARK
from mecviz.public.mec import document_of

# As on a Windows machine whose registry calls scripts plain text.
WITH_WRONG_TYPES = """
import mimetypes, mecviz.cli
for suffix in (".js", ".html"):
    mimetypes.add_type("text/plain", suffix)
mecviz.cli.main()
"""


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

    draw, edges = Random(0), list(combinations(range(60), 2))
    hard = mecviz.MEC(undirected=edges).with_budget(10**8).given([e for e in edges if draw.random() < 0.1])
    screen.page.evaluate("(fragment) => (location.hash = fragment)", link.write(document_of(hard)))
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


def test_the_site_says_so_when_a_file_is_missing(browser, site):
    with browser.new_context() as context:
        context.route("**/mecviz.zip*", lambda route: route.fulfill(status=404))
        page = context.new_page()
        page.goto(site)
        expect(page.get_by_role("status")).to_contain_text("mecviz.zip is missing")
        expect(page.locator("figure svg")).to_be_visible()
