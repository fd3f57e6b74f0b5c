"""The address holds the work in the app and the site, and Share hands it on."""

import re
from random import Random

from playwright.sync_api import expect

import mecviz
from mecviz.document.saved.link import VERSION
from mecviz.figures.palette import DARK, LIGHT
from scripts.front_end import Screen, run_cell


def test_a_reload_and_a_shared_link_give_the_same_work(visit, revisit, address):
    screen = revisit(address)
    page = screen.page
    screen.tap("stress", "coffee")
    page.mouse.move(*screen.point("focus"))
    page.mouse.down()
    page.mouse.move(*(pixels - 30 for pixels in screen.point("focus")), steps=4)
    page.mouse.up()
    screen.tab("Question")
    screen.tap("coffee")
    screen.tap("focus")
    expect(screen.root.locator(".mv-verdict")).to_contain_text("1 of the 4")
    before, plain_address = screen.work(), page.url

    page.evaluate("history.replaceState(null, '', `?token=secret&signature=secret${location.hash}`)")
    screen = screen.reloaded()
    assert screen.work() == before
    expect(screen.button("Undo")).to_be_disabled()
    expect(screen.button("Start again")).to_have_count(0)

    screen.press("Share")
    expect(page.get_by_role("heading", name="The link is copied")).to_be_visible()
    expect(page.get_by_role("img", name="QR code")).to_be_in_viewport(ratio=1)
    assert page.evaluate("navigator.clipboard.readText()") == plain_address
    screen.press("Close")
    page.evaluate("(address) => history.replaceState(null, '', address)", plain_address)
    other = visit(plain_address, color_scheme="dark")
    assert other.work() == before
    assert (screen.background(), other.background()) == (LIGHT["paper"], DARK["paper"])
    other.page.emulate_media(color_scheme="light")
    ink = "document.querySelector('.mecviz-graph')._cyreg.cy.nodes()[0].style('color')"
    other.page.wait_for_function(f"() => {ink} === 'rgb(31,35,40)'")


def test_a_damaged_link_is_told_and_kept_and_the_explorer_works(visit, address):
    screen = visit(f"{address}#v={VERSION}&example=<img src=x>")
    expect(screen.status).to_contain_text("This link is damaged, or was cut short: there is no example “<img")
    assert "example=%3Cimg" in screen.page.url
    screen.tap("stress", "coffee")
    expect(screen.page).to_have_url(re.compile(r"#v=\d+&tab=\w+&work=.*example=coffee$"))
    screen.follow(f"v={VERSION}&example=sachs")
    expect(screen.count).to_have_text("336")
    screen.press("Undo")
    expect(screen.count).to_have_text("4")


def test_back_leads_to_the_work_before_a_link_and_out_of_the_guide_after_a_damaged_one(revisit, address):
    screen = revisit(address)
    page = screen.page
    screen.tap("stress", "coffee")
    page.evaluate("(fragment) => (location.hash = fragment)", f"v={VERSION}&example=sachs")
    expect(screen.count).to_have_text("336")
    screen.settle()
    page.go_back()
    expect(screen.count).to_have_text("4")
    screen.follow(f"v={VERSION}&example=none")
    screen.press("Open the guide")
    page.go_back()
    expect(screen.button("Open the guide")).to_be_visible()
    expect(screen.count).to_have_text("4")


def test_work_too_large_for_a_link_outlasts_a_reload_and_is_offered_as_a_file(revisit, address):
    screen, draw = revisit(address), Random(0)
    screen.paste(" -- ".join(f"n{draw.getrandbits(1024):x}" for _ in range(300)))
    expect(screen.count).to_have_text("300")
    screen = screen.reloaded()
    expect(screen.count).to_have_text("300")
    screen.press("Share")
    assert mecviz.load(screen.download("Download the file")).count() == 300
    screen.follow(screen.page.url.partition("#")[2])  # as one who has the address, and not the history
    expect(screen.status).to_contain_text("too large for a link")


def test_a_notebook_leaves_the_address_alone_whatever_is_in_its_folder(lab, page):
    assert (lab.folder / "random.py").exists()
    lab.open(page, "app.ipynb")
    run_cell(page)
    screen = Screen(page)
    screen.tap("1", "2")
    expect(screen.count).to_have_text("52")
    expect(screen.button("Share")).to_have_count(0)
    assert "#" not in page.url
    page.goto("about:blank")
    lab.stop_kernels()


def test_under_a_jupyter_server_share_gives_a_file_or_a_site_and_never_the_token(lab, visit, revisit, site):
    screen = visit(lab.url("voila/render/app.ipynb"))
    page, dialog = screen.page, screen.root.get_by_role("dialog")
    screen.press("Skip to the explorer")
    screen.tap("1", "2")
    screen.press("Share")
    expect(dialog).to_contain_text("keep it to yourself")
    assert lab.token in page.url and lab.token not in dialog.inner_html()
    expect(dialog.get_by_role("img")).to_have_count(0)
    assert mecviz.load(screen.download("Download the file")).count() == 52

    screen.press("Share")
    field, typed = dialog.get_by_label("The site's address"), 'javascript:"><img src=x>'
    field.fill(typed)
    field.press("Enter")
    expect(dialog.get_by_role("alert")).to_contain_text("beginning with https://")
    expect(field).to_have_value(typed)
    expect(dialog.locator("img")).to_have_count(0)

    field.fill(f"{site.replace('//', '//me:secret@')}?token={lab.token}#old")
    screen.press("Make the link")
    expect(dialog.get_by_role("heading")).to_have_text("The link is copied")
    expect(dialog.get_by_role("img", name="QR code")).to_be_visible()
    there, _, fragment = page.evaluate("navigator.clipboard.readText()").partition("#")
    assert there == site.replace(" ", "%20") and lab.token not in dialog.inner_html()
    assert revisit(site, fragment).work() == screen.work()
