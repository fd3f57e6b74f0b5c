"""The guide in a site that was given no graph, in the app, and in a notebook."""

import re
from pathlib import Path
from random import Random

import pytest
from app.guide.learner import MOVES
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from mecviz.app.guide.contents import CHAPTERS, SCENES
from mecviz.cli import main
from scripts.front_end import Screen, serve, serve_folder

PHONE = {"viewport": {"width": 390, "height": 700}, "has_touch": True, "is_mobile": True}
FAULTS = Path(__file__).with_name("faults.js").read_text(encoding="utf-8")
ON_ITS_SIDE = {"width": 844, "height": 390}
OUT_OF_SIGHT = """() => [...document.querySelectorAll(".mv-words p, .mv-story, .mv-cloud, .mv-clique")]
    .filter((part) => {
        const frame = part.closest(".mv-words, .mv-scroll, .mv-page").getBoundingClientRect();
        return part.getBoundingClientRect().bottom > Math.min(innerHeight, frame.bottom) + 1;
    })
    .map((part) => `out of sight: ${part.className}`)"""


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


def at_rest(screen):
    """Wait until nothing glides or fades. A ring that beckons never ends."""
    screen.settle()
    is_over = "(one) => one.playState !== 'running' || one.effect.getTiming().iterations > 1"
    screen.page.wait_for_function(f"() => document.getAnimations().every({is_over})")


def control(screen, name):
    body = screen.root.locator(".mv-body")
    exact = body.get_by_role("button", name=name, exact=True)
    return (exact if exact.count() else body.get_by_role("button", name=name)).first


def play(screen, name, touch=False, look=lambda: None):
    """Guess, do the task, and see the lesson. A finger never has to scroll."""

    def press(control):
        if touch:
            expect(control).to_be_in_viewport(ratio=0.9)
        control.tap() if touch else control.click()
        screen.settle()

    expect_scene(screen, name)
    lesson = screen.root.locator(".mv-lesson")
    expect(lesson).to_have_count(0)
    look()
    if SCENES[name].guess:
        press(screen.root.locator(".mv-choices button").last)
    for move in MOVES[name]:
        if isinstance(move, str):
            press(control(screen, move))
            continue
        if touch:
            expect(screen.graph).to_be_in_viewport(ratio=0.99)
        (screen.page.touchscreen.tap if touch else screen.page.mouse.click)(*screen.point(*move))
        screen.settle()
    expect(lesson).to_be_visible()
    look()


def play_all(screen, within="html", touch=False, names=SCENES):
    """Go through every scene, and give the faults that were seen before and after each task."""
    faults = {}

    def look():
        at_rest(screen)
        found = [*(violations(screen.page, within) if within else ()), *screen.root.evaluate(FAULTS)]
        if found := found + screen.page.evaluate(OUT_OF_SIGHT):
            faults[name] = found

    for name in names:
        expect(screen.page).to_have_url(re.compile(f"#guide={name}$"))
        play(screen, name, touch, look)
        screen.press(screen.root.locator(".mv-turning button").last)
    return faults


def before_python(visit, address, **options):
    """Give a page whose Python is held back, and the function that lets it load."""
    page, held = visit.page(**options), []
    page.context.route("**/modules.bin*", lambda route: held.append(route), times=1)
    with page.context.expect_event("request", lambda request: "modules.bin" in request.url):
        page.goto(address)
    return page, lambda: held[0].continue_()


def test_every_scene_by_mouse_from_before_python_has_loaded(visit, plain_site):
    page, load = before_python(visit, plain_site, reduced_motion="reduce")
    expect(page.get_by_role("heading", level=2)).to_have_text("Does coffee affect focus?")
    expect(page.get_by_role("img", name="A scatterplot")).to_be_in_viewport(ratio=0.99)
    expect(page.get_by_role("button", name="Skip to the explorer")).to_be_visible()
    page.get_by_role("button", name="We cannot tell").click()
    expect(page.get_by_text("You guessed right")).to_be_visible()
    load()
    screen = Screen(page)
    expect(page.locator(".mv-early")).to_have_count(0)
    expect(page.get_by_text("You guessed right")).to_be_visible()

    screen.press("Next")
    screen.press("Back")
    screen.press("Start over")
    assert play_all(screen) == {}
    expect(screen.root.locator(".mv-chips")).to_contain_text("coffee → sleep")
    expect(screen.count).to_have_text("1")
    expect(screen.button("Undo")).to_be_disabled()
    expect(screen.button("Share")).to_be_visible()

    work = screen.work()
    screen.press("Open the guide")
    screen.root.get_by_text("Contents").click()
    assert violations(page) == set()
    screen.press(SCENES["implied"].title)
    expect(screen.root.get_by_role("navigation")).to_be_hidden()
    screen.press("Either")
    screen = screen.reloaded()
    expect_scene(screen, "implied")
    expect(screen.root.get_by_text("You guessed “Either”")).to_be_visible()
    expect(page).to_have_url(re.compile("#guide=implied&v="))
    screen.press("Back to my work")
    assert screen.work() == work
    assert [url for url in visit.requested if ".zip" in url] == []


def test_while_python_loads_a_scenes_link_and_next_show_the_scenes_own_words(visit, site):
    page, load = before_python(visit, f"{site}#guide=shapes", **PHONE)
    heading, names = page.get_by_role("heading", level=2), list(SCENES)
    following = names[names.index("shapes") + 1]
    expect(heading).to_have_text(SCENES["shapes"].title)
    page.get_by_role("button", name="Next").tap()
    expect(heading).to_have_text(SCENES[following].title)
    expect(page.get_by_role("progressbar")).to_be_in_viewport()
    expect(page.locator(".mv-body svg:visible, .mv-loading svg:visible")).to_have_count(0)
    load()
    expect(page.locator(".mv-early")).to_have_count(0, timeout=60_000)
    expect_scene(Screen(page), following)
    page.go_back()
    expect_scene(Screen(page), "shapes")


def test_back_and_forward_go_through_the_scenes_and_keep_the_work(revisit, address, tmp_path):
    draw, (first, second, third, *_) = Random(0), SCENES
    rows = (",".join(f"{draw.gauss():.3f}" for _ in range(4)) for _ in range(30))
    (tmp_path / "mine.csv").write_text("\n".join(["stress,coffee,sleep,focus", *rows]))
    screen = revisit(address)
    page = screen.page
    screen.tap("stress", "coffee")
    screen.tab("Question")
    screen.tap("coffee")
    screen.tap("focus")
    screen.root.locator("input[type=file]").set_input_files(tmp_path / "mine.csv")
    expect(screen.button("Remove it")).to_be_visible()

    def go(steps, scene=None):
        page.evaluate("(steps) => history.go(steps)", steps)
        if scene:
            expect_scene(screen, scene)
            expect(page).to_have_url(re.compile(f"#guide={scene}&v="))
        else:
            expect(screen.button("Open the guide")).to_be_visible()
            expect(page).to_have_url(address_of_work)
        screen.settle()

    work, address_of_work = screen.work(), page.url
    screen.press("Open the guide")
    screen.root.get_by_text("Contents").click()
    screen.press(SCENES[second].title)
    screen.press("Next")
    go(-1, second)
    go(-1, first)
    go(-1)
    assert screen.work() == work
    go(1, first)
    go(2, third)

    # The entries behind hold older work, which must not come back.
    screen.press("Back to my work")
    screen.tap("sleep", "focus")
    work, address_of_work = screen.work(), page.url
    go(-1, third)
    page.evaluate("addEventListener('popstate', () => history.back(), { once: true })")  # a quick second Back
    go(-1, first)
    go(-1)
    assert screen.work() == work
    expect(screen.button("Remove it")).to_be_visible()
    expect(screen.button("Undo")).to_be_enabled()
    go(4)
    count = screen.count.text_content()
    screen = screen.reloaded()
    go(-1, third)
    go(1)
    expect(screen.count).to_have_text(count)


@pytest.mark.parametrize("viewport", [PHONE["viewport"], ON_ITS_SIDE], ids=["upright", "on its side"])
def test_every_scene_by_touch_with_no_scrolling(visit, plain_site, viewport):
    screen = visit(plain_site, reduced_motion="reduce", **PHONE | {"viewport": viewport})
    expect(screen.page.locator(".mv-early")).to_have_count(0)
    assert play_all(screen, within=None, touch=True) == {}


def test_the_first_chapter_in_the_app_in_the_dark(visit, tmp_path):
    with serve(tmp_path, "app") as server:
        screen = visit(server.address, color_scheme="dark", reduced_motion="reduce", **PHONE)
        assert play_all(screen, ".mecviz", True, [scene.name for scene in CHAPTERS[0].scenes]) == {}
        screen.button("Skip to the explorer").tap()
        expect(screen.count).to_have_text("104")
        screen.tap("1", "2")
        assert [*violations(screen.page, ".mecviz"), *screen.root.evaluate(FAULTS)] == []
        screen.page.close()


def test_stories_glide_to_their_new_places_and_a_key_can_turn_a_line(revisit, site):
    screen = revisit(site)
    screen.follow("guide=assume")
    at_rest(screen)
    screen.page.evaluate(
        """() => {
            const animate = Element.prototype.animate;
            window.glides = [];
            Element.prototype.animate = function (frames, timing) {
                if (frames.transform) glides.push(this.dataset.key);
                return animate.call(this, frames, timing);
            };
        }"""
    )
    screen.button("sleep → focus").press("Enter")
    fallen = screen.root.locator(".mv-as-fallen .mv-story")
    expect(fallen).to_have_count(2)
    at_rest(screen)
    assert {story.get_attribute("data-key") for story in fallen.all()} <= set(screen.page.evaluate("glides"))
    expect(screen.root.locator(".mv-half:focus")).to_have_attribute("aria-label", "sleep → focus")


def test_a_notebook_opens_the_guide_by_keyboard_and_gets_its_work_back(show):
    screen = show("mecviz.explore('a -- b -- c', panels=['dags'])")
    screen.tap("b", "c")
    work = screen.work()
    place = screen.page.url, screen.page.evaluate("history.length")
    screen.button("Open the guide").press("Enter")
    expect(screen.root.locator(".mv-words")).to_be_focused()
    expect(screen.graph).to_be_hidden()
    screen.press("Next")
    play(screen, "lines")
    screen.press("Back to my work")
    expect(screen.button("Open the guide")).to_be_focused()
    assert screen.work() == work
    assert (screen.page.url, screen.page.evaluate("history.length")) == place
