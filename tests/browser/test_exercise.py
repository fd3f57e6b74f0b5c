"""A lecturer sets an exercise under Share, and a student answers it from the link."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import mecviz

PROMPT = "Is <img src=x onerror=alert(1)> coffee to blame?"


def test_an_exercise_is_set_and_answered_from_its_link(revisit, visit, site):
    lecturer = revisit(site)
    lecturer.tab("Question")
    lecturer.tap("coffee")
    lecturer.tap("focus")
    page = lecturer.page
    page.get_by_role("button", name="Share", exact=True).click()
    page.get_by_text("Set an exercise").click()
    page.get_by_label("Prompt").fill(PROMPT)
    page.get_by_label("Predict").select_option("causes")
    page.get_by_role("button", name="Set it").click()
    expect(page.get_by_role("dialog")).to_contain_text("It opens as an exercise")

    student = visit(
        page.get_by_label("Link", exact=True).input_value(), viewport={"width": 390, "height": 664}
    )
    expect(student.root).to_contain_text(PROMPT)
    for part in (student.graph, student.root.get_by_label("Your answer")):
        expect(part).to_be_in_viewport(ratio=0.99)
    student.tap("sleep", "focus")
    assert not set("368") & set(student.root.inner_text())
    violations = Axe().run(student.page).response["violations"]
    assert [found["id"] for found in violations if found["impact"] in ("serious", "critical")] == []
    student.root.get_by_label("Your answer").fill("4")
    student.press("Commit to it")
    expect(student.root).to_contain_text("You said 4. That is too many.")
    student.press("Show the answer")
    expect(student.root.locator(".mv-story.mv-yes")).to_have_count(3)
    expect(student.root).to_contain_text("You said 4. coffee affects focus in 3 of the 8 DAGs.")
    student.press("Explore this graph")
    expect(student.count).to_have_text("8")


def test_arrows_and_cliques_are_tapped_from_links_that_python_made(revisit, site):
    mec = mecviz.example("paper-2").given("3 -> 6")

    def opened(predict):
        return revisit(site, mec.exercise_link(site.replace(" ", "%20"), PROMPT, predict).partition("#")[2])

    def faults(screen):
        return [found["id"] for found in Axe().run(screen.page).response["violations"]]

    student = opened("implied")
    student.tap("6", "7")
    student.press("Commit to it")
    expect(student.root).to_contain_text("You have 1 right and 1 missing.")
    student.press("Try again")
    student.tap("5", "7")
    student.press("Commit to it")
    expect(student.root).to_contain_text("✓ Right.")
    assert faults(student) == []

    student = opened("consistent")
    for clique in ("{1, 2, 3, 4}", "{3, 4, 5, 6}"):
        student.press(student.root.get_by_role("button", name=clique))
    assert faults(student) == []
    student.press("Commit to it")
    expect(student.root).to_contain_text("✓ Right.")
