"""Real JupyterLab, started by the `mecviz` command, and a real mouse."""

import re
import urllib.error
from itertools import combinations
from random import Random

import pytest
from playwright.sync_api import expect

import mecviz
from scripts.front_end import Screen, Server, run_cell, wait_for_kernel

BLUE, ORANGE, GREY = "rgb(0,106,166)", "rgb(192,82,0)", "rgb(148,158,173)"
POSITIONS = "cy.nodes().map((n) => n.renderedPosition())"


def look(screen, a, b):
    """The edge's colour, its line style, and the node that its arrowhead is at."""
    return screen.ask(
        """[edge(a, b).style("line-color"), edge(a, b).style("line-style"), ["source", "target"]
            .filter((end) => edge(a, b).style(`${end}-arrow-shape`) === "triangle")
            .map((end) => edge(a, b)[end]().data("label")).join()]""",
        a,
        b,
    )


def shows(screen, count, bars, ruled_out):
    expect(screen.count).to_have_text(str(count))
    expect(screen.plot.locator("svg text, b").filter(has_text=re.compile(r"^\d+$"))).to_have_text(
        list(map(str, bars))
    )
    boxes = screen.tree.locator(".mv-out .mv-names")
    expect(boxes).to_have_count(len(ruled_out))
    for box, name in zip(boxes.all(), ruled_out, strict=True):
        expect(box).to_have_accessible_name(name)
    expect(screen.root.locator(".mv-hull.mv-out")).to_have_count(len(ruled_out))


def test_the_start_page_from_the_first_cell_to_sachs(lab, page):
    with pytest.raises(urllib.error.HTTPError, match="403"):
        Server(lab.port, "wrong", lab.folder).request("api/sessions")
    page.goto(lab.url(""))
    wait_for_kernel(page)
    run_cell(page)
    screen = Screen(page)
    expect(screen.root.locator(".mv-verdict")).to_contain_text("coffee affects focus in 3 of the 8 DAGs")
    for part in (screen.count, screen.graph, screen.tree, screen.plot):
        expect(part).to_be_in_viewport(ratio=0.99)
    screen.tap("focus", "sleep")  # the page's puzzle
    expect(screen.root.locator(".mv-verdict")).to_contain_text("in none of the 2 DAGs")
    screen.tab("Why")
    screen.pick("sachs")
    shows(screen, 336, [336], [])
    screen.tap("Mek", "Erk")
    shows(screen, 252, [336, 252], ["✗ {PKA, Erk, Akt}"])
    for part in (screen.count, screen.graph, screen.tree, screen.plot):
        expect(part).to_be_in_viewport(ratio=0.99)
    assert screen.tree.locator(".mv-forest").evaluate("(e) => e.scrollHeight <= e.clientHeight")


def test_add_flip_remove_and_undo(show):
    screen = show("mecviz.explore()")
    positions = screen.ask(POSITIONS)
    assert look(screen, "3", "6") == [GREY, "solid", ""]
    screen.tap("1", "2")
    screen.tap("3", "6")
    shows(screen, 32, [104, 52, 32], ["✗ {5, 6, 7}"])
    assert (look(screen, "3", "6"), look(screen, "5", "7")) == ([BLUE, "solid", "6"], [ORANGE, "dashed", "7"])

    screen.tap("3", "6")
    shows(screen, 20, [104, 52, 20], ["✗ {1, 2, 3, 4}"])
    assert (look(screen, "3", "6"), look(screen, "5", "7")) == ([BLUE, "solid", "3"], [GREY, "solid", ""])
    screen.tap("3", "6")
    shows(screen, 52, [104, 52], [])
    screen.press("Undo")
    shows(screen, 20, [104, 52, 20], ["✗ {1, 2, 3, 4}"])
    screen.press("Remove 1 → 2")
    shows(screen, 40, [104, 40], ["✗ {1, 2, 3, 4}"])

    screen.press("✓ {3, 4, 5, 6}")
    expect(screen.root.locator(".mv-hull.mv-lit, .mv-prefix-band.mv-lit")).to_have_count(2)
    assert screen.ask(POSITIONS) == positions


def test_dragging_keys_themes_and_reloading(show):
    screen = show("mecviz.explore()")
    page = screen.page
    x, y = screen.point("7")
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x - 20, y + 70, steps=4)
    page.mouse.up()
    screen.tap("6", "7")
    assert screen.point("7") == pytest.approx((x - 20, y + 70), abs=2)
    dragged = screen.ask("node(a).position()", "7")

    screen.root.get_by_role("application").press("ArrowRight")
    page.keyboard.press("Enter")
    expect(screen.count).to_have_text("46")
    screen.root.get_by_label("Type an assumption").fill("3 -> 6")
    page.keyboard.press("Enter")
    expect(screen.count).to_have_text("32")

    screen.tab("Open / save")
    screen.root.get_by_label("Text").press_sequentially("a\nb")
    expect(screen.root.get_by_label("Text")).to_have_value("a\nb")

    page.emulate_media(color_scheme="dark")
    page.wait_for_function(
        "document.querySelector('.mecviz-graph')._cyreg.cy.nodes().style('color') === 'rgb(232,234,237)'"
    )

    page.evaluate("jupyterapp.commands.execute('docmanager:save')")
    page.reload()
    screen = Screen(page)
    assert screen.ask("node(a).position()", "7") == pytest.approx(dragged, abs=0.1)  # kept to one decimal
    screen.tap("1", "2")
    expect(screen.status).to_contain_text("Turning it to 2 → 1")


def test_two_explorers_and_awkward_names(show):
    names = ["<b>x</b>", "$a_1$", "Größe"]
    first = show(
        f"mec = mecviz.MEC(undirected={list(combinations(names, 2))})\nmecviz.explore(mec)",
        "mecviz.explore(mec)",
    )
    page = first.page
    run_cell(page, 1)
    run_cell(page, 1)
    second = Screen(page, 1)
    second.tap(*names[:2])
    assert (first.count.inner_text(), second.count.inner_text()) == ("6", "3")
    assert second.ask("cy.nodes().map((n) => n.style('label'))") == names
    for part in (second.status, second.plot):
        expect(part).to_contain_text("<b>x</b> → $a_1$")
    expect(second.tree.locator(".mv-names b")).to_have_text(["✓", *names])


# The middle of each name in an element's text, in pixels from the left.
MIDDLES = """(element, names) => names.map((name) => {
    const texts = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
    while (!texts.currentNode.data?.includes(name)) if (!texts.nextNode()) return null;
    const range = new Range();
    const start = texts.currentNode.data.indexOf(name);
    range.setStart(texts.currentNode, start);
    range.setEnd(texts.currentNode, start + name.length);
    const { left, right } = range.getBoundingClientRect();
    return (left + right) / 2;
})"""


def test_a_cause_is_on_the_left_of_its_arrow_in_hebrew_and_arabic(show):
    coffee, sleep, focus = "קפה", "שינה", "تركيز"
    screen = show(f"mecviz.explore(mecviz.MEC(undirected={list(combinations([coffee, sleep, focus], 2))}))")
    for cause, effect in ((coffee, sleep), (focus, sleep)):
        screen.tap(cause, effect)
        chip, label = screen.root.locator(".mv-chip"), screen.plot.locator("svg text")
        for part in (chip, label):
            left, right = part.filter(has_text=cause).evaluate(MIDDLES, [cause, effect])
            assert left < right


def test_a_challenge_is_played_to_the_end(show):
    screen = show("mecviz.explore(mecviz.example('sachs'))")
    screen.tab("Experiments")
    screen.press("Challenge")
    screen.press("Start")
    for node in ("PKA", "PKC", "Mek", "PIP2", "PIP3", "Erk", "Raf"):
        if screen.count.inner_text() != "1":
            screen.tap(node)
            expect(screen.root.locator("[data-outcome]").first).to_be_attached()
            screen.press(f"Simulate do({node})")
    expect(screen.status).to_have_text(
        "You found the hidden DAG in 4 experiments, which matches the greedy player's 4. "
        "With hindsight, 3 would have done."
    )
    expect(screen.root.locator(".mv-panel svg")).to_contain_text("par 3")


def test_upload_tap_download_and_open_again(show, tmp_path):
    tetrad = "Graph Nodes:\nA;B;C;D\n\nGraph Edges:\n1. A --- B\n2. B --- C\n3. C --- D\n4. A --- D\n"
    (tmp_path / "search.txt").write_text(tetrad + (" " * 999 + "\n") * 3000)  # more than one chunk
    screen = show("mecviz.explore()")
    page = screen.page
    screen.tab("Open / save")
    screen.root.get_by_label("Upload a graph…").set_input_files(tmp_path / "search.txt")
    expect(screen.status).to_contain_text("chordless cycle")
    screen.settle()
    assert screen.ask("cy.edges('.conflict').length") == 4
    screen.press(screen.root.get_by_role("button", name="drop A — D"))
    screen.tap("B", "C")
    expect(screen.count).to_have_text("2")

    screen.tab("Open / save")
    with page.expect_download() as download:
        screen.press("Download")
    assert mecviz.load(download.value.path()).knowledge == (("B", "C"),)
    screen.pick("asia")
    screen.root.get_by_label("Upload a graph…").set_input_files(download.value.path())
    expect(screen.count).to_have_text("2")
    assert look(screen, "C", "D") == [ORANGE, "dashed", "D"]


def test_stepping_through_a_trace(show):
    screen = show("mecviz.explore(mecviz.example('paper-2').given('1 -> 2; 3 -> 6'))")
    screen.tab("Steps")
    sentence, line = screen.root.locator(".mv-sentence"), screen.root.locator("[aria-current=step]")
    screen.press("Forward")
    expect(sentence).to_have_text("With {1, 2, 3, 4} first, LBFS leaves {5, 6} and {7} to count.")
    expect(screen.tree.locator("[aria-pressed=true]")).to_have_accessible_name("✓ {1, 2, 3, 4}")
    screen.press("Back")
    expect(line).to_have_text("root a clique tree")
    screen.root.get_by_role("slider").press("End")
    expect(sentence).to_have_text("The product over 1 component is 32.")
    screen.press("Meek's rules")
    screen.press("Play")
    expect(sentence).to_have_text("No rule applies any more, with 2 arrows implied.")


def test_a_long_count_can_be_stopped(show):
    random = Random(0)
    order = "\n".join(f"{u} -> {v}" for u, v in combinations(range(80), 2) if random.random() < 0.07)
    screen = show(
        "edges = [(u, v) for v in range(80) for u in range(v)]\n"
        "mecviz.explore(mecviz.MEC(undirected=edges).with_budget(10**8))"
    )
    before = screen.count.inner_text()
    screen.tab("Open / save")
    screen.root.get_by_label("Text").fill(order)
    screen.button("Add as knowledge").click()
    screen.button("Stop").click()
    expect(screen.status).to_have_text("Stopped. Nothing has changed.")
    expect(screen.count).to_have_text(before)


def test_notebook_7(explore):
    screen = explore("mecviz.explore()", front_end="notebook")
    screen.tap("3", "6")
    shows(screen, 64, [104, 64], ["✗ {5, 6, 7}"])
