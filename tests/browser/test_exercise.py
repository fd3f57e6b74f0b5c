"""A lecturer sets an exercise under Share, and a student answers it from the link."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

PROMPT = "Is <img src=x onerror=alert(1)> coffee to blame?"


def test_an_exercise_is_set_and_answered_from_its_link(revisit, visit, site):
    lecturer = revisit(site)
    lecturer.tab("Question")
    lecturer.tap("coffee")
    lecturer.tap("focus")
    page = lecturer.page
    page.get_by_role("button", name="Share").click()
    page.get_by_text("Set an exercise").click()
    page.get_by_label("Prompt").fill(PROMPT)
    page.get_by_label("Predict").select_option("causes")
    page.get_by_role("button", name="Set it").click()
    expect(page.get_by_role("dialog")).to_contain_text("It opens as an exercise")

    student = visit(
        page.get_by_label("Link", exact=True).input_value(), viewport={"width": 390, "height": 800}
    )
    expect(student.root).to_contain_text(PROMPT)
    student.tap("sleep", "focus")
    assert not set("368") & set(student.root.inner_text())
    violations = Axe().run(student.page).response["violations"]
    assert [found["id"] for found in violations if found["impact"] in ("serious", "critical")] == []
    student.root.get_by_label("Your answer").fill("4")
    student.press("Commit to it")
    expect(student.root).to_contain_text("You said 4. coffee affects focus in 3 of the 8 DAGs.")
    student.press("Explore this graph")
    expect(student.count).to_have_text("8")
