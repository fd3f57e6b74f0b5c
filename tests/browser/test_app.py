"""The explorer with the window to itself: `mecviz app` in Voilà, and `mecviz site` on a static host."""

import os
import re
import subprocess
import sys
from io import BytesIO
from itertools import combinations
from pathlib import Path
from random import Random
from xml.etree import ElementTree

import pytest
from PIL import Image
from playwright.sync_api import expect

import mecviz
from mecviz.document.saved import link
from mecviz.figures.palette import DARK, LIGHT
from mecviz.public.mec import document_of
from scripts.front_end import PATIENCE, Screen, run_cell, serve, serve_folder

QUICK_CULLING = ("--MappingKernelManager.cull_idle_timeout=12", "--MappingKernelManager.cull_interval=1")


@pytest.fixture(scope="module")
def app(tmp_path_factory):
    with serve(tmp_path_factory.mktemp("app"), "app", "coffee", *QUICK_CULLING) as server:
        yield server


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    """Runs `mecviz site` from a wheel's installation, and gives the address of what it wrote."""
    home, checkout = tmp_path_factory.mktemp("site"), Path(__file__).parents[2]
    install = ["install", "--no-deps", "--no-index", "--no-build-isolation", "--target", home / "packages"]
    subprocess.run([sys.executable, "-m", "pip", *install, checkout], check=True, capture_output=True)
    environment = os.environ | {"PYTHONPATH": str(home / "packages")}

    def built(path, *arguments):
        command = [sys.executable, home / "packages/bin/mecviz", "site", path, *arguments]
        subprocess.run(command, cwd=home, env=environment, check=True)
        return f"{root}{path}/"

    with serve_folder(home) as root:
        yield built


@pytest.fixture(scope="module")
def site(build):
    return build("a class/week-3", "coffee")


@pytest.fixture(params=["site", "app"])
def address(request):
    return (
        request.getfixturevalue("site") if request.param == "site" else request.getfixturevalue("app").url("")
    )


@pytest.fixture
def visit(browser):
    """Opens an address in a fresh context, in which every other host is blocked."""
    contexts, errors, blocked = [], [], []

    def visited(address, prepare=None, **options):
        context = browser.new_context(**{"viewport": {"width": 1366, "height": 768}} | options)
        contexts.append(context)
        context.grant_permissions(["clipboard-read", "clipboard-write"])
        context.route(
            re.compile(r"^https?://(?!127\.0\.0\.1:)"),
            lambda route: (blocked.append(route.request.url), route.abort()),
        )
        page = context.new_page()
        page.on("pageerror", lambda error: errors.append(error))
        if prepare:
            prepare(page)
        page.goto(address)
        return Screen(page)

    yield visited
    for context in contexts:
        context.close()
    assert not errors
    assert all("fontawesome" in address for address in blocked)  # Voilà's own page asks for that


def reloaded(screen):
    screen.page.reload()
    return Screen(screen.page)


def work(screen):
    rounded = "[n.position('x'), n.position('y')].map((pixels) => pixels.toFixed(1))"
    places = screen.ask(f"cy.nodes().map((n) => [n.data('label'), {rounded}])")
    parts = (".mv-tally", ".mv-chips", ".mv-tabs [aria-selected=true]", ".mv-pane")
    return places, [screen.root.locator(part).text_content() for part in parts]


def paste(screen, text):
    screen.tab("Open / save")
    screen.root.get_by_label("Text").evaluate("(field, text) => (field.value = text)", text)
    screen.press("Open as graph")


def downloaded(screen, format):
    screen.root.get_by_label("Format").select_option(format)
    with screen.page.expect_download() as download:
        screen.press("Download")
    return download.value.path().read_text(encoding="utf-8")


def background(screen):
    corner = Image.open(BytesIO(screen.page.screenshot())).convert("RGB").getpixel((1, 1))
    return f"#{bytes(corner).hex()}"


def test_the_app_takes_a_file_panels_a_theme_and_a_touch(visit, tmp_path):
    (tmp_path / "my graph.txt").write_text("rain -- wet -- slip")
    with serve(tmp_path, "app", "my graph.txt", "--panels", "dags", "--theme=light") as server:
        screen = visit(server.url(""), has_touch=True, color_scheme="dark")
        expect(screen.count).to_have_text("3")
        screen.page.touchscreen.tap(*screen.point("rain", "wet"))
        expect(screen.status).to_have_text("Assuming rain → wet took 3 DAGs to 1 and forced wet → slip.")
        expect(screen.root).to_be_in_viewport(ratio=1)
        expect(screen.root.get_by_role("tab")).to_have_text(["DAGs"])
        expect(screen.page).to_have_title("my graph – mecviz")
        assert background(screen) == LIGHT["paper"]


def test_the_site_takes_panels_and_a_theme(visit, build):
    screen = visit(build("dark", "a -- b -- c", "--panels", "dags", "--theme=dark"))
    expect(screen.count).to_have_text("3")
    expect(screen.root.get_by_role("tab")).to_have_text(["DAGs"])
    assert background(screen) == DARK["paper"]


def test_a_reload_and_a_shared_link_give_the_same_work(visit, address):
    screen = visit(address)
    page = screen.page
    expect(page).to_have_url(re.compile(r"#v=1&tab=\w+&example=coffee$"))
    screen.tap("stress", "coffee")
    page.mouse.move(*screen.point("focus"))
    page.mouse.down()
    page.mouse.move(*(pixels - 30 for pixels in screen.point("focus")), steps=4)
    page.mouse.up()
    screen.tab("Question")
    screen.tap("coffee")
    screen.tap("focus")
    expect(screen.root.locator(".mv-verdict")).to_contain_text("1 of the 4")
    before = work(screen)

    screen = reloaded(screen)
    assert work(screen) == before
    expect(screen.button("Undo")).to_be_disabled()

    screen.press("Share")
    expect(page.get_by_role("heading", name="The link is copied")).to_be_visible()
    expect(page.get_by_role("img", name="QR code")).to_be_in_viewport(ratio=1)
    assert page.evaluate("navigator.clipboard.readText()") == page.url
    screen.press("Close")
    other = visit(page.url, color_scheme="dark")
    assert work(other) == before
    assert (background(screen), background(other)) == (LIGHT["paper"], DARK["paper"])
    other.page.emulate_media(color_scheme="light")
    ink = "document.querySelector('.mecviz-graph')._cyreg.cy.nodes()[0].style('color')"
    other.page.wait_for_function(f"() => {ink} === 'rgb(31,35,40)'")


def test_a_damaged_link_is_told_and_kept_and_the_explorer_works(visit, address):
    screen = visit(f"{address}#v=1&example=<img src=x>")
    expect(screen.status).to_contain_text("This link is damaged, or was cut short: there is no example “<img")
    assert "example=%3Cimg" in screen.page.url
    screen.tap("stress", "coffee")
    expect(screen.page).to_have_url(re.compile("example=coffee$"))
    screen.page.evaluate("location.hash = 'v=1&example=sachs'")
    expect(screen.count).to_have_text("336")
    screen.press("Undo")
    expect(screen.count).to_have_text("4")


def test_work_too_large_for_a_link_outlasts_a_reload_and_is_offered_as_a_file(visit, address):
    screen, draw = visit(address), Random(0)
    names = [f"n{draw.getrandbits(64):x}" for _ in range(3000)]
    paste(screen, " -- ".join(names))
    expect(screen.count).to_have_text("3,000")
    screen = reloaded(screen)
    expect(screen.count).to_have_text("3,000")
    screen.press("Share")
    with screen.page.expect_download() as download:
        screen.press("Download the file")
    assert mecviz.load(download.value.path()).count() == 3000
    expect(visit(screen.page.url).status).to_contain_text("too large for a link")


def test_more_can_be_pasted_than_one_message_holds(visit, app):
    screen = visit(app.url(""))
    screen.tab("Open / save")
    saved = mecviz.example("sachs").export("json")
    # Laying out so much text would take longer than all the rest.
    fill = "(field, text) => Object.assign(field, { hidden: true, value: text.padEnd(11e6) })"
    screen.root.get_by_label("Text").evaluate(fill, saved)
    screen.press("Open as graph")
    expect(screen.count).to_have_text("336")


def test_the_kernels_of_closed_pages_end_and_that_of_an_idle_page_does_not(visit, app):
    idle = visit(app.url(""))
    reloaded(visit(app.url(""))).page.close()  # their kernels have been idle for less long
    assert app.kernels() >= 2
    app.wait_for_kernels(1)
    idle.tap("stress", "coffee")
    expect(idle.count).to_have_text("4")


@pytest.mark.parametrize("lost", ["action", "update", "connection"])
def test_play_goes_on_after_a_loss(visit, app, lost):
    armed = []

    def relay(socket):
        server = socket.connect_to_server()

        def passing(onwards, words):
            def handle(message):
                if not (armed and words in (message if isinstance(message, bytes) else message.encode())):
                    return onwards.send(message)
                armed.clear()
                return socket.close(code=4000) if lost == "connection" else None

            return handle

        if lost == "update":
            server.on_message(passing(socket, b"data-auto"))
        else:
            socket.on_message(passing(server, b'"ticket"'))

    screen = visit(app.url(""), lambda page: page.route_web_socket(re.compile("channels"), relay))
    screen.tab("Steps")
    if lost == "update":
        armed.append(True)
    screen.press("Play")
    if lost != "update":
        armed.append(True)
        expect(screen.root.get_by_role("alert")).to_contain_text("connection was interrupted")
    slider = screen.root.get_by_role("slider")
    expect(slider).to_have_value(slider.get_attribute("max"), timeout=PATIENCE * 1000)
    assert not armed


def test_a_notebook_leaves_the_address_alone_whatever_is_in_its_folder(browser, tmp_path):
    (tmp_path / "mecviz-notebooks").mkdir()
    (tmp_path / "mecviz-notebooks" / "random.py").write_text("raise SystemExit('homework')")
    with serve(tmp_path) as server, browser.new_page() as page:
        server.open(page, "app.ipynb")
        run_cell(page)
        screen = Screen(page)
        screen.tap("1", "2")
        expect(screen.count).to_have_text("52")
        expect(screen.button("Share")).to_have_count(0)
        assert "#" not in page.url


def test_the_site_reads_draws_and_saves_without_numpy(visit, site, tmp_path):
    screen = visit(site)
    (tmp_path / "mine.dot").write_text('digraph { rain -> wet -> "<b>slip</b>" }')
    screen.tab("Open / save")
    screen.root.get_by_label("Upload a graph").set_input_files(tmp_path / "mine.dot")
    expect(screen.count).to_have_text("3")
    screen.tap("rain", "wet")
    expect(screen.plot.locator("text")).to_contain_text(["3", "1", "whole class", "rain → wet"])
    for format in screen.root.get_by_label("Format").evaluate(
        "(list) => [...list].map((item) => item.value)"
    ):
        if format.startswith("svg"):
            assert "rain" in "".join(ElementTree.fromstring(downloaded(screen, format)).itertext())
        elif format.startswith(("png", "pdf")):
            screen.root.get_by_label("Format").select_option(format)
            screen.press("Download")
            expect(screen.status).to_have_text(re.compile(r"^That needs matplotlib[^.]*notebook[^.]*\.$"))
        elif format != "bnlearn":
            assert "rain" in downloaded(screen, format)
    paste(screen, '{"nodes": ' + "[" * 100_000)
    expect(screen.status).to_contain_text("nested")
    paste(screen, "a,b\n0,1\n1,0")
    expect(screen.status).to_have_text(re.compile(r"^That needs NumPy[^.]*notebook[^.]*\.$"))


def test_the_site_edits_hides_the_same_dag_as_python_and_stops(visit, site):
    screen = visit(f"{site}#v=1&tab=experiments&example=sachs")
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
    expect(reloaded(screen).count).to_have_text("3")

    draw, edges = Random(0), list(combinations(range(60), 2))
    hard = mecviz.MEC(undirected=edges).with_budget(10**8).given([e for e in edges if draw.random() < 0.1])
    screen.page.evaluate("(fragment) => (location.hash = fragment)", link.write(document_of(hard)))
    screen.button("Stop").click()
    expect(screen.status).to_have_text("Stopped. Nothing has changed.")
    expect(screen.count).to_have_text("3")


def test_the_site_goes_on_offline(visit, site):
    screen = visit(site)
    screen.page.context.route("**/*.zip?*", lambda route: route.abort())
    screen.tap("stress", "coffee")
    paste(screen, "digraph { a -> b }")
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
