"""From a CSV to an estimate, in the site and in JupyterLab."""

import re

import pytest
from app.orchard import SKEWED_SITES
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
    expect(panel).to_contain_text("Each edge is found in at least 90% of 20 half-samples")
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
