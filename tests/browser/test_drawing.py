"""Drawing, asking and looking things up, by mouse, touch and keys."""

import pytest
from playwright.sync_api import expect

POSITIONS = "cy.nodes().map((n) => n.renderedPosition())"


def test_an_arrow_curves_round_a_node_and_keys_follow_the_mouse(show):
    screen = show("mecviz.explore()")
    page = screen.page
    screen.pick("new")
    box = screen.graph.bounding_box()
    for x in (0.2, 0.5, 0.8):
        page.mouse.dblclick(box["x"] + x * box["width"], box["y"] + box["height"] / 2)
        screen.settle()
        page.keyboard.press("Escape")
        screen.settle()
    for name in "abbcac":
        screen.tap(name)
    expect(screen.count).to_have_text("6")
    clearance = "Math.abs(edge('a', 'c').midpoint().y - node('b').position('y')) - node('b').height() / 2"
    assert screen.ask(clearance) > 5
    screen.tap("b")
    screen.root.get_by_label("Name", exact=True).click()
    page.keyboard.type("tar\n")
    expect(screen.status).to_have_text("You renamed b to tar.")
    screen.settle()
    screen.tap("tar")
    page.keyboard.press("Delete")
    expect(screen.count).to_have_text("2")


def test_drawing_by_keyboard(show):
    screen = show("mecviz.explore()")
    page = screen.page
    screen.pick("new")
    screen.root.get_by_label("Type an edge").fill("rain -> wet <- hose; wet -> slip")
    page.keyboard.press("Enter")
    expect(screen.status).to_contain_text("v-structure")
    screen.settle()
    assert screen.ask(
        "cy.nodes().every((n) => n.renderedPosition().x < cy.width() && n.renderedPosition().y < cy.height())"
    )
    canvas = screen.root.get_by_role("application")
    for key in ("ArrowRight", "Enter", "Delete"):
        canvas.press(key)
        screen.settle()
    expect(screen.count).to_have_text("3")
    for key in ("ArrowLeft", "Enter"):
        canvas.press(key)
    screen.root.get_by_label("Name", exact=True).fill("fall")
    page.keyboard.press("Enter")
    expect(screen.status).to_have_text("You renamed slip to fall.")


def test_a_question_is_asked_by_mouse_and_a_tap_changes_its_answer(show):
    screen = show("mecviz.explore(mecviz.example('coffee'))")
    page = screen.page
    screen.tab("Question")
    screen.tap("coffee")
    screen.tap("focus")
    verdict = screen.root.locator(".mv-verdict")
    expect(verdict).to_have_text("The data cannot say. coffee affects focus in 3 of the 8 DAGs.")
    page.mouse.move(*screen.point("sleep", "coffee"))
    expect(screen.root.locator(".mv-tip")).to_have_text("tap: 5 DAGs left")
    screen.tap("sleep", "coffee")  # towards the node that comes first
    expect(verdict).to_have_text("Under your assumptions, no. coffee affects focus in none of the 5 DAGs.")
    screen.tap("sleep", "coffee")
    expect(verdict).to_contain_text("Under your assumptions, yes. coffee affects focus in all 3 DAGs")
    screen.tap("sleep", "coffee")
    expect(screen.count).to_have_text("8")


def test_terms_explain_themselves(show):
    screen = show("mecviz.explore()")
    page = screen.page
    note = screen.root.locator(".mv-gloss")
    screen.button("DAGs").click()
    expect(note).to_contain_text("104 of the 104")
    screen.press("✓ {3, 4, 5, 6}")
    screen.button("Φ").focus()
    page.keyboard.press("Enter")
    expect(note).to_contain_text("{3, 4, 5, 6} that is 20 of 24")
    page.keyboard.press("Escape")
    expect(note).to_be_hidden()


def test_a_downloaded_figure_has_what_is_in_view(show):
    screen = show("mecviz.explore(mecviz.example('alarm'))")
    page = screen.page
    screen.root.get_by_label("Draw around a node").fill("lvedvolume")
    page.keyboard.press("Enter")
    expect(screen.root.locator(".mv-hidden")).to_contain_text("Not drawn")
    screen.tab("Open / save")
    screen.root.get_by_label("Format").select_option("svg graph")
    sizes = []
    for zooms in (0, 3):
        for _ in range(zooms):
            screen.button("Zoom in").click()
        with page.expect_download() as download:
            screen.press("Download")
        figure = download.value.path().read_text()
        sizes.append(
            sum(f">{name}<" in figure for name in screen.ask("cy.nodes().map((n) => n.data('label'))"))
        )
        assert ">KINKEDTUBE<" not in figure
    assert screen.ask("cy.nodes().length") == sizes[0] > sizes[1] > 0


@pytest.mark.parametrize("pointer", ["mouse", "touch"])
def test_a_chain_and_then_a_collider(request, pointer):
    opened = request.getfixturevalue("show" if pointer == "mouse" else "explore")  # touch needs its own page
    screen = opened("mecviz.explore()")
    page = screen.page
    screen.pick("new")

    def tap(x, y):
        (page.mouse.click if pointer == "mouse" else page.touchscreen.tap)(x, y)
        screen.settle()

    box = screen.graph.bounding_box()
    for i, (x, y) in enumerate([(0.2, 0.3), (0.5, 0.7), (0.8, 0.3)]):
        tap(box["x"] + x * box["width"], box["y"] + y * box["height"])
        expect(screen.status).to_have_text(f"You added {'abc'[i]}.")
    positions = screen.ask(POSITIONS)
    assert positions[1]["x"] == pytest.approx(box["width"] / 2, abs=3)
    for name in "abbc":
        tap(*screen.point(name))
    expect(screen.count).to_have_text("3")
    assert screen.ask("cy.edges('.reversible').length") == 2
    tap(*screen.point("b", "c"))
    screen.press("Turn")
    expect(screen.count).to_have_text("1")
    expect(screen.status).to_contain_text("the v-structure a → b ← c")
    for name in "baac":
        tap(*screen.point(name))
    expect(screen.status).to_contain_text("directed cycle")
    assert screen.ask(POSITIONS) == positions
    screen.press("drop a — c")
    expect(screen.count).to_have_text("3")
