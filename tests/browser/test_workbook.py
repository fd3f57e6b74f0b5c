"""A workbook of several tables, in a real page."""

import pandas as pd
from playwright.sync_api import expect

from mecviz import example


def choose_a_table(screen, folder):
    rows = pd.DataFrame(example("coffee").world(seed=0).sample(80, seed=0))
    with pd.ExcelWriter(folder / "survey.xlsx") as writer:
        pd.DataFrame({"About this survey": ["Made up for a test"]}).to_excel(writer, sheet_name="Cover")
        for name, size in (("Spring", 80), ("Summer", 70), ("Autumn, second wave", 60)):
            rows[:size].to_excel(writer, sheet_name=name, index=False, startrow=2)
    screen.tab("Data")
    screen.root.get_by_label("Use my own").set_input_files(folder / "survey.xlsx")
    expect(screen.status).to_contain_text("Read the table “Spring” of survey.xlsx")
    screen.root.get_by_role("button", name="Another table…").click()
    screen.root.get_by_role("button", name="Summer").click()
    expect(screen.root.locator(".mv-pane")).to_contain_text("70 rows of survey.xlsx")


def test_in_jupyterlab(show, tmp_path):
    choose_a_table(show("mecviz.explore(mecviz.example('coffee'))"), tmp_path)
