"""`mecviz app` in Voilà: its options, its kernels and its connection."""

import re
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

import mecviz
from mecviz.document.saved.link import VERSION
from mecviz.figures.palette import LIGHT
from scripts.front_end import PATIENCE, serve

QUICK_CULLING = ("--MappingKernelManager.cull_idle_timeout=12", "--MappingKernelManager.cull_interval=1")


@pytest.fixture(scope="module")
def own_app(tmp_path_factory):
    home = tmp_path_factory.mktemp("own-app")
    (home / "my graph.txt").write_text("rain -- wet -- лёд", encoding="cp1251")
    options = ("--panels", "dags", "--theme=light", "--encoding=cp1251", "--token", *QUICK_CULLING)
    with serve(home, "app", "my graph.txt", *options) as server:
        server.printed_link = re.search(r"Open (\S+)", (home / "server.log").read_text())[1]
        yield server


@pytest.fixture(scope="module")
def idle(own_app, lasting_visit):
    """A page that the first test uses, and that then stands idle while the others run."""
    screen = lasting_visit(own_app.printed_link, has_touch=True, color_scheme="dark")
    yield screen
    screen.page.close()


def test_the_app_takes_a_file_its_encoding_panels_a_theme_and_a_touch(idle):
    expect(idle.count).to_have_text("3")
    idle.page.touchscreen.tap(*idle.point("rain", "wet"))
    expect(idle.status).to_have_text("Assuming rain → wet took 3 DAGs to 1 and forced wet → лёд.")
    expect(idle.root).to_be_in_viewport(ratio=1)
    expect(idle.root.get_by_role("tab")).to_have_text(["DAGs"])
    expect(idle.page).to_have_title("my graph – mecviz")
    assert idle.background() == LIGHT["paper"]


@pytest.fixture(scope="module")
def gone(own_app, idle, lasting_visit):
    """A visitor follows the idle page's link, reloads and leaves. Their kernels are idle for less long."""
    idle.page.evaluate("history.replaceState(null, '', `?token=of-a-hub&key=secret${location.hash}`)")
    idle.press("Share")
    link = idle.root.get_by_label("Link", exact=True).input_value()
    idle.press("Close")
    visitor = lasting_visit(link).reloaded()
    work = visitor.work()
    visitor.page.close()
    assert own_app.kernels() >= 2
    return link, work


def test_a_link_holds_the_apps_own_token_which_lets_a_visitor_in(own_app, idle, gone, page):
    link, work = gone
    assert link == f"{own_app.printed_link}#{urlsplit(idle.page.url).fragment}" and work == idle.work()
    expect(idle.root.locator("dialog")).to_contain_text("The link holds this app's token")
    page.goto(own_app.url(""))  # with the token that the command's environment held
    assert urlsplit(page.url).path == "/login"


def test_more_can_be_pasted_than_one_message_holds(revisit, app):
    screen = revisit(app.address)
    screen.tab("Open / save")
    field = screen.root.get_by_label("Text")
    field.fill("a -- b")
    # It joins the form's data on the way, since a field with so much text takes longer than all the rest.
    swap = """({ form }, text) => form.addEventListener(
        "formdata", ({ formData }) => formData.set("text", text.padEnd(11e6)), { once: true })"""
    field.evaluate(swap, mecviz.example("sachs").export("json"))
    screen.press("Open as graph")
    expect(screen.count).to_have_text("336")


class Line:
    """Stands between a page and its kernel, and loses one message when it is told to."""

    def __init__(self):
        self.to_lose = None

    def relay(self, socket):
        server = socket.connect_to_server()

        def passing(onwards, words, losses):
            def handle(message):
                content = message if isinstance(message, bytes) else message.encode()
                if self.to_lose not in losses or words not in content:
                    return onwards.send(message)
                lost, self.to_lose = self.to_lose, None
                return socket.close(code=4000) if lost == "connection" else None

            return handle

        server.on_message(passing(socket, b"data-auto", ["update"]))
        socket.on_message(passing(server, b"play_next", ["action", "connection"]))


@pytest.fixture(scope="module")
def unreliable(app, lasting_visit):
    line = Line()
    screen = lasting_visit(
        app.address, lambda page: page.route_web_socket(re.compile("channels"), line.relay)
    )
    expect(screen.page).to_have_url(re.compile(r"#v=\d+&tab=\w+&example=coffee$"))
    yield screen, line
    screen.page.close()


@pytest.mark.parametrize("lost", ["action", "update", "connection"])
def test_play_goes_on_after_a_loss(unreliable, lost):
    screen, line = unreliable
    screen.follow(f"v={VERSION}&tab=steps&example=coffee")
    slider = screen.root.get_by_role("slider")
    slider.fill(str(int(slider.get_attribute("max")) - 2))  # each step takes a second
    screen.settle()
    line.to_lose = lost
    screen.press("Play")
    if lost != "update":
        expect(screen.root.get_by_role("alert")).to_contain_text("connection was interrupted")
    expect(slider).to_have_value(slider.get_attribute("max"), timeout=PATIENCE * 1000)
    assert not line.to_lose


def test_the_kernels_of_closed_pages_end_and_that_of_an_idle_page_does_not(own_app, idle, gone):
    own_app.wait_for_kernels(1)
    idle.pick("coffee")
    idle.tap("stress", "coffee")
    expect(idle.count).to_have_text("4")
