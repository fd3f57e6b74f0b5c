"""The cliques on the graph and in the tree, under a real pointer."""

import pytest
from playwright.sync_api import expect

PAPER = "mecviz.explore(mecviz.example('paper-2').given('1 -> 2'))"
COUNT_MESSAGES = """() => {
    const send = WebSocket.prototype.send;
    window.sent = 0;
    WebSocket.prototype.send = function (data) {
        const words = typeof data === "string" ? data : new TextDecoder().decode(data);
        window.sent += words.includes("comm_msg");
        return send.call(this, data);
    };
}"""
COVERED = """cy.nodes().filter((n) => {
    const shape = host.parentElement.querySelector(".mv-hull.mv-lit");
    const at = new DOMPoint(n.position("x"), n.position("y"));
    const within = (part) => shape.querySelector(part)?.isPointInFill(at);
    return within(".mv-wash") && !within(".mv-moats");
}).map((n) => n.data("label")).sort()"""


def lit(screen):
    tag, box = screen.root.locator(".mv-hull-tag.mv-lit"), screen.tree.locator("[data-pointed] .mv-names")
    return tag.text_content().strip(), box.get_attribute("aria-label"), screen.ask(COVERED)


def test_pointing_lights_the_hull_the_tag_and_the_box_with_no_message(show):
    screen = show(PAPER)
    screen.page.evaluate(COUNT_MESSAGES)
    screen.tree.locator(".mv-head").nth(2).hover()
    assert lit(screen) == ("✓ 8 DAGs", "✓ {5, 6, 7}", list("567"))
    tag = screen.root.locator(".mv-hull-tag", has_text="24").bounding_box()
    screen.page.mouse.move(tag["x"] + tag["width"] / 2, tag["y"] + tag["height"] / 2)
    assert lit(screen) == ("✓ 24 DAGs", "✓ {1, 2, 3, 4}", list("1234"))
    screen.tree.locator("[data-order]", has_text="2134").hover()
    expect(screen.root.locator(".mv-order")).to_have_count(6)
    expect(screen.root.locator(".mv-order.mv-reversed")).to_have_count(1)
    assert screen.page.evaluate("window.sent") == 0

    screen.page.mouse.click(tag["x"] + tag["width"] / 2, tag["y"] + tag["height"] / 2)
    expect(screen.tree.locator(".mv-chosen .mv-names")).to_have_attribute("aria-label", "✓ {1, 2, 3, 4}")
    assert screen.page.evaluate("window.sent") > 0


def test_a_hull_has_a_moat_round_a_stranger(show):
    screen = show("mecviz.explore(mecviz.example('sachs'))")
    screen.button("✓ {PKC, PKA, P38}").hover()
    assert screen.ask(COVERED) == ["P38", "PKA", "PKC"]
    expect(screen.root.locator(".mv-hull.mv-lit .mv-moats")).to_have_count(1)


@pytest.mark.parametrize(("motion", "seconds"), [("no-preference", "0.2s"), ("reduce", "0s")])
def test_a_tap_moves_the_same_shapes_to_their_new_state(show, motion, seconds):
    screen = show(PAPER)
    screen.page.emulate_media(reduced_motion=motion)
    before = screen.root.locator(".mv-hull").element_handles()
    screen.tap("3", "6")
    (ruled_out,) = [hull for hull in before if "mv-out" in hull.get_attribute("class")]
    assert (
        ruled_out.evaluate("(g) => g.isConnected && getComputedStyle(g.children[0]).transitionDuration")
        == seconds
    )
    screen.page.emulate_media(reduced_motion="no-preference")


def test_the_tree_fills_its_card_and_beside_a_tab_is_whole_or_folded(show):
    screen = show("mecviz.explore(mecviz.example('paper-2'))", viewport={"width": 1920, "height": 1080})
    assert screen.tree.locator(".mv-trees").bounding_box()["height"] > 0.45 * 1080
    screen.page.set_viewport_size({"width": 1366, "height": 700})
    states = set()
    for example in ("coffee", "child", "pathfinder"):
        screen.pick(example)
        for tab in ("Question", "Edges", "Steps"):
            screen.tab(tab)
            forest = screen.tree.locator(".mv-forest")
            states.add(is_open := forest.is_visible())
            assert not is_open or forest.evaluate("(e) => e.scrollHeight <= e.clientHeight")
            expect(screen.tree.locator(".mv-sum")).to_be_visible()
    assert states == {True, False}


def test_the_plot_shows_the_bar_that_the_edge_under_the_pointer_would_leave(show):
    screen = show("mecviz.explore(mecviz.example('paper-2'))")
    screen.page.mouse.move(*screen.point("3", "6"))
    expect(screen.plot.locator(".mv-ghost")).to_have_text("643 → 6")
    screen.page.mouse.move(0, 0)
    expect(screen.plot.locator(".mv-ghost")).to_have_text("?your first arrow")
