"""What is typed stays until it has been taken, and a double click acts once."""

from playwright.sync_api import expect

COFFEE = "mecviz.explore(mecviz.example('coffee'))"


def test_text_outlasts_the_guide_another_tab_and_a_slip(show):
    screen = show(COFFEE)
    screen.tab("Open / save")
    screen.root.get_by_label("Text").fill("a -> b")
    screen.tab("Edges")
    screen.tab("Open / save")
    screen.press(screen.root.locator("[data-act=open_guide]"))
    screen.press("Back to my work")
    expect(screen.root.get_by_label("Text")).to_have_value("a -> b")

    field = screen.root.get_by_label("Type an assumption")
    for typed, left in [("cofee -> sleep", "cofee -> sleep"), ("coffee -> sleep", "")]:
        field.fill(typed)
        field.press("Enter")
        screen.settle()
        expect(field).to_have_value(left)


def test_a_double_click_acts_once(show):
    screen = show("mecviz.explore(mecviz.example('paper-2').given('1 -> 2').given('3 -> 6'))")
    screen.button("Remove 1 → 2").dblclick(delay=120)
    screen.settle()
    expect(screen.root.locator(".mv-chip")).to_have_text("3 → 6✕")
    screen.tab("Edges")
    screen.root.locator(".mv-edges td [data-act]").first.dblclick(delay=120)
    screen.settle()
    expect(screen.root.locator(".mv-chip")).to_have_count(2)


def test_a_refused_cost_gives_way_to_the_one_in_use(show):
    screen = show(f"explorer = {COFFEE}\nexplorer.plan(costs={{'sleep': 2}})\nexplorer")
    screen.press("Costs")
    field = screen.root.get_by_label("The cost of sleep")
    field.fill("-3")
    field.press("Tab")
    expect(screen.status).to_contain_text("cost")
    expect(field).to_have_value("2")


def test_a_prompt_outlasts_a_refusal_and_a_drag_that_ends_outside(revisit, app):
    screen = revisit(app.address, "v=3&example=collider")
    dialog = screen.root.locator("dialog")
    screen.press("Share")
    dialog.get_by_text("Set an exercise").click()
    prompt = dialog.get_by_label("Prompt")
    prompt.fill("Which experiment?")
    box = prompt.bounding_box()
    screen.page.mouse.move(box["x"] + 80, box["y"] + 10)
    screen.page.mouse.down()
    screen.page.mouse.move(2, 2)
    screen.page.mouse.up()
    expect(dialog).to_be_visible()

    dialog.get_by_label("Predict").select_option("experiment")
    screen.press("Set it")
    expect(dialog.get_by_role("alert")).to_be_visible()
    expect(prompt).to_have_value("Which experiment?")
    expect(dialog.locator("h2")).to_have_text("Copy this link")
