"""The site in a frame of a course page, which another host serves."""

import pytest
from playwright.sync_api import expect

import mecviz
from scripts.front_end import Screen, serve_folder

DENY_STORAGE = """() => {
    const refuse = () => { throw new DOMException("Access is denied", "SecurityError"); };
    Object.defineProperty(window, "sessionStorage", { get: refuse });
}"""


@pytest.fixture
def course_page(visit, tmp_path):
    """Opens a page of this HTML, from another origin than the site's.

    From "localhost" it is another site too, and Playwright's Chromium then denies the frame its storage.
    """

    def opened(html, host="127.0.0.1"):
        (tmp_path / "index.html").write_text(f'<!doctype html><meta charset="utf-8">{html}', encoding="utf-8")
        page = visit.page()
        page.goto(address.replace("127.0.0.1", host))
        return page

    with serve_folder(tmp_path) as address:
        yield opened


def test_the_snippet_shows_the_work_which_outlasts_a_reload_of_the_course_page(revisit, site, course_page):
    teacher = revisit(site)
    teacher.tap("stress", "coffee")
    teacher.press("Share")
    teacher.root.get_by_text("Embed it in a course page").click()
    teacher.press("Copy the snippet")
    expect(teacher.root.get_by_role("heading", name="The snippet is copied")).to_be_visible()
    page = course_page(teacher.page.evaluate("navigator.clipboard.readText()"), "localhost")

    student = Screen(page, frame=page.frame_locator("iframe"))
    assert student.work() == teacher.work()
    assert student.root.evaluate("document.documentElement.scrollHeight <= innerHeight")
    student.root.get_by_label("Type an assumption").fill("focus -> sleep")
    page.keyboard.press("Enter")
    expect(student.count).to_have_text("1")
    student.tab("Open / save")
    assert mecviz.load(student.download()).count() == 1
    expect(student.root.get_by_role("alert")).to_have_count(0)
    before = student.work()

    student = student.reloaded()
    assert student.work() == before
    student.press("Share")
    expect(student.root.get_by_role("heading", name="The link is copied")).to_be_visible()
    link = student.root.get_by_label("Link", exact=True).input_value()
    student.press("Close")
    student.press("Start again")
    assert student.work() == teacher.work()
    assert revisit(site, link.partition("#")[2]).work() == before


def test_bare_frames_keep_their_own_work_and_a_sandbox_breaks_nothing_in_silence(site, course_page):
    frame = (
        f'<iframe src="{site}" width="100%" height="640" sandbox="allow-scripts allow-same-origin"></iframe>'
    )
    page = course_page(frame)
    screen = Screen(page, frame=page.frame_locator("iframe"))
    screen.root.get_by_label("Type an assumption").fill("stress -> coffee")
    page.keyboard.press("Enter")
    expect(screen.count).to_have_text("4")
    expect(screen.root.get_by_label("Type an assumption")).to_have_value("")
    screen.tab("Open / save")
    screen.root.get_by_label("Text").fill("focus -> sleep")
    screen.press("Add as knowledge")
    expect(screen.count).to_have_text("1")
    screen.press("Download")
    expect(screen.root.get_by_role("alert")).to_contain_text("the page around this one blocks downloads")
    expect(screen.reloaded().count).to_have_text("1")

    page.evaluate("(frame) => document.body.insertAdjacentHTML('beforeend', frame)", frame)
    page.locator("iframe").last.scroll_into_view_if_needed()
    second = Screen(page, frame=page.locator("iframe").last.content_frame)
    expect(second.count).to_have_text("8")

    second.root.evaluate(DENY_STORAGE)
    second.tap("stress", "coffee")
    expect(second.count).to_have_text("4")
    expect(second.root.get_by_role("alert")).to_contain_text("cannot keep this work over a reload")


@pytest.mark.parametrize(
    ("allowed", "advice"),
    [("", "it needs allow-scripts and allow-same-origin"), ("allow-scripts", "lacks allow-same-origin")],
)
def test_a_sandbox_in_which_python_cannot_start_is_named(site, course_page, allowed, advice):
    page = course_page(f'<iframe src="{site}" width="100%" height="640" sandbox="{allowed}"></iframe>')
    expect(page.frame_locator("iframe").locator(".mv-loading")).to_contain_text(advice, use_inner_text=True)
