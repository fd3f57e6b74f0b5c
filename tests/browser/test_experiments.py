"""The lab, worked with the mouse in the site, which has no NumPy and no threads."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import mecviz

SPILLING = """(pane) => [...pane.querySelectorAll("button, input, select, .mv-strips > span, td")]
    .filter((part) => part.getBoundingClientRect().right > pane.getBoundingClientRect().right + 1)
    .map((part) => part.outerHTML)"""


def check(screen):
    """Nothing sticks out of the panel, and axe-core finds nothing serious."""
    assert screen.root.locator(".mv-pane").evaluate(SPILLING) == []
    violations = Axe().run(screen.page, ".mv-panel, .mv-statusbar").response["violations"]
    assert [each["id"] for each in violations if each["impact"] in ("serious", "critical")] == []


@pytest.fixture
def screen(revisit, site):
    screen = revisit(site)
    screen.tab("Experiments")
    yield screen
    screen.page.set_viewport_size({"width": 1366, "height": 768})


@pytest.mark.parametrize("width", [1366, 390])
def test_collect_record_simulate_and_plan(screen, width):
    screen.page.set_viewport_size({"width": width, "height": 768})
    screen.settle()
    pane, chips = screen.root.locator(".mv-pane"), screen.root.locator(".mv-chips")
    screen.press("Which next?")
    screen.tap("focus")
    screen.press("Collect rows")
    screen.press("+10 rows")
    expect(pane.locator(".mv-strips svg[role=img]").first.locator("circle")).to_have_count(11)
    check(screen)
    screen.press("Accept the likeliest")
    expect(chips).to_contain_text("do(focus) simulated")
    screen.press("Remove do(focus)")

    screen.tap("coffee")
    screen.press("Record")
    screen.press(pane.get_by_label("sleep", exact=True))
    expect(pane).to_contain_text("1 of 8 DAGs")
    check(screen)
    screen.press("Record")
    assert screen.ask("cy.edges('.recorded').length") == 2
    screen.press("Remove do(coffee)")

    screen.tap("sleep")
    screen.press("Simulate do(sleep)")
    expect(pane.locator(".mv-strips")).to_contain_text("moved: it is an effect")
    assert screen.ask("cy.nodes('.moved').map((n) => n.data('label'))") == ["focus"]
    check(screen)
    screen.press("Remove do(sleep)")

    screen.press("Plan")
    expect(pane).to_contain_text("2 experiments are sure to find the DAG.")
    check(screen)
    screen.press("Costs")
    pane.get_by_label("The cost of sleep").fill("9")
    screen.page.keyboard.press("Enter")
    expect(pane).to_contain_text("3 experiments are sure")
    screen.press("Hide costs")
    screen.press("Simulate them")
    expect(screen.count).to_have_text("1")


def test_a_file_of_rows_decides_a_result(screen, tmp_path):
    world = mecviz.load("stress -> coffee -> sleep -> focus; stress -> sleep").world()
    for name, columns in (("before", world.sample(200, 0)), ("after", world.sample(50, 1, do={"coffee": 2}))):
        rows = [columns, *zip(*columns.values(), strict=True)]
        (tmp_path / f"{name}.csv").write_text("\n".join(",".join(map(str, row)) for row in rows))
    screen.tap("coffee")
    screen.press("Record")
    screen.root.get_by_label("add those from before").set_input_files(tmp_path / "before.csv")
    expect(screen.status).to_contain_text("Using 200 rows")
    screen.tab("Experiments")
    screen.root.get_by_label("add the experiment's rows").set_input_files(tmp_path / "after.csv")
    expect(screen.status).to_contain_text("Weighed 50 rows of after.csv")
    check(screen)
    screen.press("Record the likeliest")
    expect(screen.count).to_have_text("1")


@pytest.mark.parametrize("width", [1366, 390])
def test_choose_record_and_compare_two_targets(screen, width):
    screen.page.set_viewport_size({"width": width, "height": 768})
    pane = screen.root.locator(".mv-pane")
    screen.press("Which next?")
    pane.get_by_label("Targets at once").select_option("2")
    expect(pane).to_contain_text("Each row is the best of its size.")
    check(screen)
    screen.press(pane.locator("td button").first)
    screen.press("Record")
    screen.root.locator(".mv-directions select").first.select_option("out")
    expect(pane).to_contain_text("of 8 DAGs")
    check(screen)
    screen.press("Record")
    assert screen.ask("cy.edges('.recorded').length") == 1
    screen.press("Reset")
    screen.press("Compare")
    screen.press(pane.locator("form button"))
    expect(pane).to_contain_text("par ≥")
    check(screen)
