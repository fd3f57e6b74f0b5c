"""The guide in a site that was given no graph, in the app, and in a notebook."""

import re
from pathlib import Path

import pytest
from app.guide.learner import MOVES
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from mecviz.app.guide.contents import CHAPTERS, SCENES
from mecviz.cli import main
from scripts.front_end import Screen, serve, serve_folder

PHONE = {"viewport": {"width": 390, "height": 700}, "has_touch": True, "is_mobile": True}
FAULTS = Path(__file__).with_name("faults.js").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def plain_site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plain-site")
    assert main(["site", str(folder)]) == 0
    with serve_folder(folder) as address:
        yield address


def violations(page, within="html"):
    if not page.evaluate("'axe' in window"):
        page.evaluate(Axe().axe_script)
    found = page.evaluate("(part) => axe.run(part, { resultTypes: ['violations'] })", within)["violations"]
    return {(violation["id"], node["html"][:120]) for violation in found for node in violation["nodes"]}


def expect_scene(screen, name):
    expect(screen.root.get_by_role("heading", level=2)).to_have_text(SCENES[name].title)


def play(screen, name, touch=False):
    """Guess, do the task, and see the lesson. A finger never has to scroll."""

    def press(control):
        if touch:
            expect(control).to_be_in_viewport(ratio=0.5)
        control.tap() if touch else control.click()
        screen.settle()

    expect_scene(screen, name)
    lesson = screen.root.locator(".mv-lesson")
    expect(lesson).to_have_count(0)
    if SCENES[name].guess:
        press(screen.root.locator(".mv-choices button").last)
    for move in MOVES[name]:
        if isinstance(move, str):
            press(screen.root.get_by_role("button", name=move).first)
            continue
        if touch:
            expect(screen.graph).to_be_in_viewport(ratio=0.99)
        (screen.page.touchscreen.tap if touch else screen.page.mouse.click)(*screen.point(*move))
        screen.settle()
    expect(lesson).to_be_visible()


def test_every_scene_by_mouse_from_before_python_has_loaded(visit, plain_site):
    page, held = visit.page(), []
    page.context.route("**/mecviz.zip*", lambda route: held.append(route), times=1)
    with page.context.expect_event("request", lambda request: "mecviz.zip" in request.url):
        page.goto(plain_site)
    expect(page.get_by_role("heading", level=2)).to_have_text("Does coffee affect focus?")
    expect(page.get_by_role("img", name="A scatterplot")).to_be_in_viewport(ratio=0.99)
    expect(page.get_by_role("button", name="Skip to the explorer")).to_be_visible()
    page.get_by_role("button", name="We cannot tell").click()
    expect(page.get_by_text("You guessed right")).to_be_visible()
    held[0].continue_()
    screen = Screen(page)
    expect(page.locator(".mv-early")).to_have_count(0)
    expect(page.get_by_text("You guessed right")).to_be_visible()

    screen.press("Next")
    screen.press("Back")
    faults = {}
    for name in SCENES:
        expect(page).to_have_url(f"{plain_site}#guide={name}")
        play(screen, name)
        faults[name] = [*violations(page), *screen.root.evaluate(FAULTS)]
        screen.press(screen.root.locator(".mv-turning button").last)
    assert {name: found for name, found in faults.items() if found} == {}
    expect(screen.count).to_have_text("104")
    expect(screen.button("Share")).to_be_visible()

    screen.tap("1", "2")
    work = screen.work()
    screen.press("Open the guide")
    screen.root.get_by_text("Contents").click()
    assert violations(page) == set()
    screen.press(SCENES["implied"].title)
    expect(screen.root.get_by_role("navigation")).to_be_hidden()
    screen = screen.reloaded()
    expect_scene(screen, "implied")
    screen.press("Skip to the explorer")
    assert screen.work() == work


def test_the_first_chapter_by_touch_in_the_app(visit, tmp_path):
    with serve(tmp_path, "app") as server:
        screen = visit(server.address, color_scheme="dark", **PHONE)
        faults = {}
        for scene in CHAPTERS[0].scenes:
            play(screen, scene.name, touch=True)
            faults[scene.name] = [*violations(screen.page, ".mecviz"), *screen.root.evaluate(FAULTS)]
            expect(screen.button("Skip to the explorer")).to_be_in_viewport(ratio=0.99)
            screen.button("Next").tap()
            screen.settle()
        assert {name: found for name, found in faults.items() if found} == {}
        expect(screen.page).to_have_url(re.compile("#guide=shapes$"))
        screen.button("Skip to the explorer").tap()
        expect(screen.count).to_have_text("104")
        screen.tap("1", "2")
        assert [*violations(screen.page, ".mecviz"), *screen.root.evaluate(FAULTS)] == []
        screen.page.close()


def test_a_notebook_opens_the_guide_by_keyboard_and_gets_its_work_back(show):
    screen = show("mecviz.explore('a -- b -- c', panels=['dags'])")
    screen.tap("b", "c")
    work = screen.work()
    screen.button("Open the guide").press("Enter")
    expect(screen.root.locator(".mv-words")).to_be_focused()
    expect(screen.graph).to_be_hidden()
    screen.press("Next")
    play(screen, "lines")
    screen.press("Skip to the explorer")
    expect(screen.button("Open the guide")).to_be_focused()
    assert screen.work() == work
