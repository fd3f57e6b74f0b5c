"""The site on a phone, with real gestures."""

from itertools import combinations
from pathlib import Path

import pytest
from playwright.sync_api import expect

PHONE = {"viewport": {"width": 390, "height": 700}, "has_touch": True, "is_mobile": True}
FAULTS = Path(__file__).with_name("faults.js").read_text(encoding="utf-8")
VIEWPORT = "[cy.zoom(), cy.pan().x, cy.pan().y]"


@pytest.fixture(scope="module")
def phone(lasting_visit, site):
    screen = lasting_visit(site, **PHONE)
    yield screen
    screen.page.close()


@pytest.fixture
def screen(phone, lasting_visit):
    phone.follow("v=1&tab=why&example=coffee")
    phone.page.evaluate("scrollTo(0, 0)")
    yield phone
    lasting_visit.check()


def swipe(screen, *fingers, once_down=lambda: None):
    """Each finger is (x, y, dx, dy). They stop before they lift, so that the page is not flung."""
    cdp = screen.page.context.new_cdp_session(screen.page)

    def touch(kind, share):
        points = [{"x": x + share * dx, "y": y + share * dy} for x, y, dx, dy in fingers]
        cdp.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})

    touch("touchStart", 0)
    once_down()
    for step in (1, 2, 3, 4, 5, 5, 5, 5):
        touch("touchMove", step / 5)
    cdp.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    screen.settle()


def test_two_fingers_move_and_zoom_the_graph_and_a_button_fits_it(screen):
    fitted, (x, y) = screen.ask(VIEWPORT), screen.point("sleep")
    swipe(screen, (x - 60, y, 0, -80), (x, y, 0, -80))
    assert screen.ask(VIEWPORT) == pytest.approx([fitted[0], fitted[1], fitted[2] - 80], abs=1)
    swipe(screen, (x - 60, y, -30, 0), (x, y, 30, 0))
    assert screen.ask("cy.zoom()") == pytest.approx(2 * fitted[0], rel=0.02)
    assert screen.page.evaluate("[scrollY, visualViewport.scale]") == [0, 1]
    screen.button("Fit the graph").tap()
    assert screen.ask(VIEWPORT) == pytest.approx(fitted)


def test_a_finger_taps_and_drags_a_node_that_it_has_held(screen):
    screen.page.touchscreen.tap(*screen.point("sleep", "coffee"))
    expect(screen.count).to_have_text("5")
    expect(screen.root.get_by_text("Hold a node to drag it")).to_be_visible()
    (x, y), held = (
        screen.point("stress"),
        "document.querySelector('.mecviz-graph')._cyreg.cy.$('.cursor').length",
    )
    swipe(screen, (x, y, 60, 40), once_down=lambda: screen.page.wait_for_function(f"() => {held}"))
    assert screen.point("stress") == pytest.approx((x + 60, y + 40), abs=1)
    expect(screen.count).to_have_text("5")


def test_every_tab_suits_a_finger_and_no_empty_card_takes_room(screen):
    expect(screen.plot).to_be_hidden()
    screen.tap("coffee", "sleep")
    expect(screen.plot).to_be_visible()
    faults = {}
    for tab in [*screen.root.get_by_role("tab").all_inner_texts(), "Open / save"]:
        screen.tab(tab)
        faults[tab] = screen.root.evaluate(FAULTS)
    assert {tab: found for tab, found in faults.items() if found} == {}


@pytest.mark.parametrize("start", [("sleep",), ("coffee", "sleep")], ids=["node", "edge"])
def test_one_finger_scrolls_the_page_and_leaves_the_graph(screen, start):
    picture = f"[{VIEWPORT}, node('sleep').position()]"
    before = screen.ask(picture)
    swipe(screen, (*screen.point(*start), 0, -120))
    screen.page.wait_for_function("() => scrollY > 50")
    assert screen.ask(picture) == before
    expect(screen.count).to_have_text("8")


def test_a_term_takes_a_touch_within_a_fingers_reach_and_none_beyond(screen):
    note, box = screen.root.locator(".mv-gloss"), screen.button("k").bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    # Chromium would itself move a real touch to a control nearby.
    unaided = """([clientX, clientY]) => document.elementFromPoint(clientX, clientY)
        .dispatchEvent(new MouseEvent("click", { bubbles: true, clientX, clientY }))"""
    screen.page.evaluate(unaided, [x + 26, y])
    expect(note).to_be_hidden()
    screen.page.evaluate(unaided, [x + 20, y])
    expect(note).to_have_text(screen.button("k").get_attribute("data-gloss"))
    screen.page.keyboard.press("Escape")


def test_the_tabs_card_can_be_enlarged_and_put_back(screen):
    screen.tab("DAGs")
    gallery = screen.root.locator(".mv-gallery")
    usual = gallery.bounding_box()["height"]
    screen.press("Enlarge the tab")
    assert gallery.bounding_box()["height"] > usual
    assert screen.root.evaluate(FAULTS) == []
    screen.press("Enlarge the tab")
    assert gallery.bounding_box()["height"] == usual


@pytest.mark.parametrize(("size", "left"), [(5, "24"), (7, "720")])
def test_the_graph_stays_where_it_is_as_the_count_gets_shorter(screen, size, left):
    screen.paste("; ".join(f"{a} -- {b}" for a, b in combinations("abcdefg"[:size], 2)))
    below_the_top = "(graph) => graph.getBoundingClientRect().top + scrollY"
    top = screen.graph.evaluate(below_the_top)
    screen.root.get_by_label("Type an assumption").fill("; ".join(f"a -> {b}" for b in "bcdefg"[: size - 1]))
    screen.page.keyboard.press("Enter")
    expect(screen.count).to_have_text(left)
    screen.settle()
    assert screen.graph.evaluate(below_the_top) == top


def test_a_tap_on_a_tab_shows_some_of_it(screen):
    for name in ("Question", "DAGs", "Edges"):
        screen.page.evaluate("scrollTo(0, 0)")
        screen.root.get_by_role("tab", name=name).tap()
        screen.settle()
        assert screen.root.locator(".mv-pane").bounding_box()["y"] < PHONE["viewport"]["height"] - 200
