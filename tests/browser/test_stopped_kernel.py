"""An explorer whose kernel has ended says so, and no longer looks alive."""

import psutil
from playwright.sync_api import expect

from scripts.front_end import Screen, run_cell, wait_for_kernel

SESSION = "jupyterapp.shell.currentWidget.sessionContext"


def restart(page, lab):
    page.evaluate(f"{SESSION}.restartKernel()")


def restart_from_elsewhere(page, lab):
    lab.request(f"api/kernels/{page.evaluate(f'{SESSION}.session.kernel.id')}/restart", "POST")


def crash(page, lab):
    page.evaluate(f"void {SESSION}.session.kernel.requestExecute({{ code: 'import os; os._exit(1)' }})")
    page.get_by_role("dialog").get_by_role("button").last.click()  # JupyterLab's own report


def shut_down(page, lab):
    page.evaluate(f"{SESSION}.shutdown()")


def expect_stopped(screen, advice):
    expect(screen.root.get_by_role("alert")).to_contain_text(advice)
    for part in (screen.graph, screen.root.locator(".mv-header"), screen.root.locator(".mv-body")):
        expect(part).to_have_css("opacity", "0.35")
        expect(part).to_have_js_property("inert", True)
    screen.root.click(position={"x": 200, "y": 300})  # which dismisses any other notice
    expect(screen.root.get_by_role("alert")).to_contain_text(advice)
    expect(screen.root.locator(".mv-waiting")).to_have_count(0)


def test_however_the_kernel_ends_it_says_to_run_the_cell_again_and_that_works(explore, lab):
    screen = explore("mecviz.explore('a -- b -- c', panels=[])")
    page = screen.page
    page.evaluate(f"{SESSION}.session.kernel.reconnect()")  # a lost connection is no lost kernel
    for end in (restart, restart_from_elsewhere, crash, shut_down):
        screen.tap("a", "b")
        expect(screen.count).to_have_text("1")
        expect(screen.root.get_by_role("alert")).to_have_count(0)
        end(page, lab)
        expect_stopped(screen, "Run its cell again.")
        if end is not shut_down:
            wait_for_kernel(page)
            page.evaluate("jupyterapp.commands.execute('notebook:clear-all-cell-outputs')")
            run_cell(page)
            screen = Screen(page)


def test_in_the_app_it_says_to_reload_and_that_keeps_the_work(visit, app):
    screen = visit(app.address)
    screen.tap("stress", "coffee")
    max(psutil.Process(app.pid).children(), key=psutil.Process.create_time).kill()  # this page's kernel
    expect_stopped(screen, "Reload the page")
    expect(screen.reloaded().count).to_have_text("4")
