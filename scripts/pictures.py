"""Records the manual's pictures and the notebooks' stand-ins for widgets, from the real product."""

import base64
import io
import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
from PIL import Image, ImageDraw
from playwright.sync_api import Page, sync_playwright

from scripts.chromium import launch
from scripts.front_end import Screen, Server, run_cell, serve

ROOT = Path(__file__).parents[1]
IMAGES = ROOT / "docs" / "images"
NOTICE = "**This is a picture. Run the cell above (▶, or Ctrl+Enter) to make it live.**"


def photograph(screen: Screen) -> Image.Image:
    return Image.open(io.BytesIO(screen.root.screenshot(animations="disabled"))).convert("RGB")


def reduced(image: Image.Image) -> Image.Image:
    return image.quantize(255, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE, kmeans=1)


def png(image: Image.Image) -> bytes:
    content = io.BytesIO()
    reduced(image).save(content, "png", optimize=True)
    return content.getvalue()


def notebooks(server: Server, page: Page) -> None:
    """Only the pictures are kept, so that the exercises' answers stay hidden until they are run."""
    for path in sorted((ROOT / "notebooks").glob("0*.ipynb")):
        notebook = nbformat.read(path, 4)
        server.open(page, path.name)
        explorers = 0
        for index, cell in enumerate(cell for cell in notebook.cells if cell.cell_type == "code"):
            run_cell(page, index)
            cell.outputs = []
            if "mecviz.explore(" in cell.source:
                picture = base64.b64encode(png(photograph(Screen(page, explorers)))).decode()
                explorers += 1
                cell.outputs = [
                    nbformat.v4.new_output("display_data", {"text/markdown": NOTICE}),
                    nbformat.v4.new_output(
                        "display_data", {"image/png": picture, "text/plain": "<Explorer>"}
                    ),
                ]
        nbformat.write(notebook, path)


def manual(server: Server, page: Page) -> None:
    server.open(page, server.notebook("import mecviz\nmecviz.explore(mecviz.example('coffee'))"))
    run_cell(page)
    screen = Screen(page)
    frames, times = [], []

    def hold(milliseconds: int, pointer: tuple[float, float] | None = None) -> None:
        frame, box = photograph(screen), screen.root.bounding_box()
        if pointer and box:
            x, y = pointer[0] - box["x"], pointer[1] - box["y"]
            ImageDraw.Draw(frame).ellipse((x - 13, y - 13, x + 13, y + 13), outline="#1f2328", width=3)
        frames.append(reduced(frame))
        times.append(milliseconds)

    def tap(*nodes: str, then: int = 1700) -> None:
        page.mouse.move(*screen.point(*nodes))
        if len(nodes) == 2:
            screen.root.locator(".mv-tip").wait_for()
        hold(800 if len(nodes) == 2 else 350, screen.point(*nodes))
        screen.tap(*nodes)
        hold(then)

    screen.pick("paper-2")
    hold(1800)
    tap("1", "2")
    tap("3", "6", then=400)
    page.mouse.move(0, 0)
    hold(2600)
    poster = len(frames) - 1
    for order in ("3546", "3456"):
        screen.tree.locator("[data-order]", has_text=order).hover()
        hold(1600)

    screen.pick("coffee")
    screen.tab("Question")
    tap("coffee", then=400)
    tap("focus", then=2200)
    tap("sleep", "focus", then=2600)
    # Viewers that do not animate show the first frame.
    frames, times = frames[poster:] + frames[:poster], times[poster:] + times[:poster]
    frames[0].save(
        IMAGES / "explorer.gif",
        save_all=True,
        append_images=frames[1:],
        duration=times,
        loop=0,
        optimize=True,
    )

    screen.pick("sachs")
    screen.tab("Experiments")
    screen.tap("PKC")
    screen.press("Simulate do(PKC)")
    screen.tap("PKA")
    (IMAGES / "experiments-panel.png").write_bytes(png(photograph(screen)))


def tasks(server: Server, page: Page) -> None:
    """One picture for each task of docs/explorer.md that words alone would not show."""
    server.open(page, server.notebook("import mecviz\nmecviz.explore()"))
    run_cell(page)
    screen = Screen(page)

    def keep(name: str) -> None:
        page.mouse.move(0, 0)
        (IMAGES / f"{name}.png").write_bytes(png(photograph(screen)))

    screen.tap("1", "2")
    screen.tap("3", "6")
    keep("assuming")
    screen.press("✓ {3, 4, 5, 6}")
    screen.tree.locator("[data-order]", has_text="3546").hover()
    (IMAGES / "clique-tree.png").write_bytes(png(photograph(screen)))

    screen.pick("coffee")
    screen.tab("Question")
    screen.tap("coffee")
    screen.tap("focus")
    keep("question")
    screen.tap("sleep", "focus")
    screen.tab("DAGs")
    screen.press("Enlarge the tab")
    keep("dags")
    screen.press("Enlarge the tab")

    screen.paste("a -- b -- c -- d -- a; d -- e")
    screen.tab("Mend")
    keep("mending")


def exercise(server: Server, page: Page) -> None:
    """The exercise that docs/explorer.md sets, after a wrong answer."""
    blocks = (ROOT / "docs" / "explorer.md").read_text(encoding="utf-8").split("```")
    sets_it = next(block for block in blocks if block.startswith("python") and ".exercise(" in block)
    server.open(page, server.notebook(f"import mecviz{sets_it.removeprefix('python')}explorer"))
    run_cell(page)
    screen = Screen(page)
    screen.root.get_by_label("Your answer").fill("4")
    screen.press("Commit to it")
    screen.press("Show the answer")
    (IMAGES / "exercise.png").write_bytes(png(photograph(screen)))


def guide(server: Server, page: Page) -> None:
    """The scene that shows why the count is 8."""
    server.open(page, server.notebook("import mecviz\nmecviz.explore()"))
    run_cell(page)
    page.emulate_media(reduced_motion="reduce")
    screen = Screen(page)
    arrows = (
        "stress → coffee",
        "coffee → sleep",
        "sleep → stress",
        "sleep → focus",
        "stress → sleep",
        "focus → sleep",
    )
    for button in ("Open the guide", "Next", "Next", "8", *arrows):
        screen.press(button)
    page.mouse.move(0, 0)
    (IMAGES / "guide.png").write_bytes(png(photograph(screen)))
    page.emulate_media(reduced_motion="no-preference")


def data(server: Server, page: Page) -> None:
    """The way that docs/data.md takes. Its table is not ours to ship, so NHEFS must name the file."""
    if "NHEFS" not in os.environ:
        print("data.png stays as it is: set NHEFS to the path of the table.")
        return
    server.open(page, server.notebook("import mecviz\nmecviz.explore(mecviz.example('coffee'))"))
    run_cell(page)
    screen = Screen(page)
    screen.tab("Data")
    screen.root.get_by_label("Use my own").set_input_files(os.environ["NHEFS"])
    for column in ("education", "exercise", "active"):
        screen.press(screen.root.get_by_label(f"{column} is a category"))
    screen.press("Learn the class")
    screen.tab("Question")
    screen.tap("qsmk")
    screen.tap("wt82_71")
    screen.press("Tiers")
    earlier, later = "Move it earlier", "Move it later"
    for node, buttons in {
        "sex": [earlier],
        "race": [earlier],
        "age": [earlier],
        "qsmk": [later],
        "wt82_71": [later] * 2,
    }.items():
        screen.root.get_by_label("Node to move to another tier").select_option(label=node)
        screen.settle()
        for button in buttons:
            screen.press(button)
    page.mouse.move(0, 0)
    (IMAGES / "data.png").write_bytes(png(photograph(screen)))


if __name__ == "__main__":
    IMAGES.mkdir(exist_ok=True)
    with TemporaryDirectory() as home, serve(Path(home)) as server, sync_playwright() as playwright:
        page = launch(playwright).new_page(viewport={"width": 1366, "height": 768})
        for part in (manual, tasks, exercise, guide, data, notebooks):
            if part.__name__ in sys.argv or len(sys.argv) == 1:
                part(server, page)
