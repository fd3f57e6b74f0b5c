"""One notebook that stays open from test to test, since opening one takes longer than most tests do."""

from scripts.front_end import Screen, run_cell

LAPTOP = {"width": 1366, "height": 768}

IS_READY = """() => {
    const kernel = window.jupyterapp?.shell.currentWidget?.sessionContext.session?.kernel;
    return kernel?.connectionStatus === "connected" && kernel.status === "idle";
}"""
START_AFRESH = """async (sources) => {
    const notebook = window.jupyterapp.shell.currentWidget;
    const cells = notebook.model.sharedModel;
    const old = cells.cells.length;
    const codeCell = (source) => ({ cell_type: "code", source, metadata: { trusted: true } });
    cells.insertCells(0, sources.map(codeCell));
    cells.deleteCellRange(sources.length, sources.length + old);
    const code = "import ipywidgets\\nipywidgets.Widget.close_all()\\n%reset -f";
    await notebook.sessionContext.session.kernel.requestExecute({ code, silent: true }).done;
}"""


class KeptNotebook:
    def __init__(self, lab, page):
        self.lab, self.page = lab, page

    def show(self, first, *others, viewport=LAPTOP, scheme="light"):
        """Puts these cells in place of the last test's, and runs the first."""
        self.page.set_viewport_size(viewport)
        self.page.emulate_media(color_scheme=scheme)
        if not self.page.evaluate(IS_READY):  # not yet open, or another test has stopped or left it busy
            self.lab.open(self.page, self.lab.notebook(""))
        is_light = str(scheme == "light").lower()
        self.page.locator(f"body[data-jp-theme-light={is_light}]").wait_for(state="attached")
        self.page.mouse.move(0, 0)
        self.page.evaluate(START_AFRESH, [f"import mecviz\n{first}", *others])
        run_cell(self.page)
        return Screen(self.page)
