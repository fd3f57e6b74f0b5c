"""From a CSV to an estimate, in the site and in JupyterLab."""

import re

import pytest
from app.orchard import SKEWED_SITES, orchard
from playwright.sync_api import expect


def from_a_csv_to_an_estimate(screen, folder):
    panel = screen.root.locator(".mv-pane")
    screen.tab("Data")
    expect(panel).to_contain_text("All 8 DAGs fit these rows equally well.")
    assert screen.download().read_text(encoding="utf-8").startswith("# Simulated")

    (folder / "sites.csv").write_text(SKEWED_SITES)
    screen.root.get_by_label("Use my own").set_input_files(folder / "sites.csv")
    expect(screen.status).to_contain_text("pool 2 groups of site")
    screen.root.get_by_label("Group").select_option(label="site: north (400)")
    screen.settle()
    screen.press("all")
    expect(screen.root.get_by_label("Logarithm of crop")).to_be_checked()
    screen.press("Learn the class")
    expect(panel).to_contain_text("The classes that fit")
    expect(screen.count).to_have_text("1")

    screen.tab("Question")
    screen.tap("wet")
    screen.tap("crop")
    expect(panel).to_contain_text("learned from 400 rows")
    expect(panel).not_to_contain_text("simulated")
    estimate = re.match(r"[\d.]+", panel.locator(".mv-cases td").nth(2).inner_text())
    assert float(estimate[0]) == pytest.approx(2, abs=0.1)


def test_in_the_site(revisit, site, tmp_path):
    from_a_csv_to_an_estimate(revisit(site), tmp_path)


def test_in_jupyterlab(show, tmp_path):
    from_a_csv_to_an_estimate(show("mecviz.explore(mecviz.example('coffee'))"), tmp_path)


def drag(screen, name, x):
    start, y = screen.point(name)
    screen.page.mouse.move(start, y)
    screen.page.mouse.down()
    screen.page.mouse.move(x, y, steps=4)
    screen.page.mouse.up()
    screen.settle()


def test_from_a_file_through_tiers_to_a_paragraph_in_the_site(revisit, site, tmp_path):
    screen = revisit(site)
    (tmp_path / "orchard.csv").write_text(orchard(40))
    screen.tab("Data")
    screen.root.get_by_label("Use my own").set_input_files(tmp_path / "orchard.csv")
    screen.press("Learn the class")
    screen.tab("Question")
    screen.tap("wet")
    screen.tap("crop")
    expect(screen.root.locator(".mv-headline")).to_contain_text("These rows cannot settle it")

    screen.press("Tiers")
    box = screen.graph.bounding_box()
    drag(screen, "crop", box["x"] + box["width"] - 5)
    expect(screen.status).to_contain_text("Putting crop last had the class learned again")
    screen.root.get_by_label("Node to move to another tier").select_option(label="rain")
    screen.settle()
    screen.button("Move it earlier").press("Enter")
    expect(screen.root.locator(".mv-chip")).to_contain_text("3 tiers")
    screen.settle()
    assert screen.point("rain")[0] < screen.point("wet")[0] < screen.point("crop")[0]
    expect(screen.root.locator(".mv-headline")).to_have_text("Yes, under your tiers: over 99%.")
    expect(screen.plot).to_contain_text("rain first")

    screen.press("Copy as a paragraph")
    assert "from 40 rows of orchard.csv" in screen.page.evaluate("navigator.clipboard.readText()")
