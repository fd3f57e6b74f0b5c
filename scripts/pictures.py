"""Records the manual's pictures and the notebooks' stand-ins for widgets, from the real product."""

import base64
import io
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
    return Image.open(io.BytesIO(screen.root.screenshot())).convert("RGB")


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

    screen.tab("Question")
    tap("coffee", then=400)
    tap("focus", then=2200)
    tap("sleep", "focus", then=2600)
    poster = len(frames) - 1
    screen.press(screen.root.locator(".mv-cases .mv-plain").last)
    hold(2600)
    screen.press(screen.root.locator(".mv-cases .mv-plain").last)
    tap("coffee", "sleep", then=2600)

    screen.pick("paper-2")
    screen.tab("Why")
    tap("1", "2")
    tap("3", "6")
    screen.press(screen.tree.locator(".mv-clique").nth(1))
    hold(2600)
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
    screen.press(screen.tree.locator(".mv-clique").nth(1))
    keep("clique-tree")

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
    """The way that docs/data.md takes, on the rows that its first lines of code write."""
    writes_the_file = (ROOT / "docs" / "data.md").read_text(encoding="utf-8").split("```")[1]
    code = (
        f"{writes_the_file.removeprefix('python')}\nimport mecviz\nmecviz.explore(mecviz.example('coffee'))"
    )
    server.open(page, server.notebook(code))
    run_cell(page)
    screen = Screen(page)
    screen.tab("Data")
    screen.root.get_by_label("Use my own").set_input_files(server.folder / "garden.csv")
    screen.press("Learn the class")
    screen.root.get_by_text("half-samples of these rows").wait_for()
    screen.tap("water")
    screen.tap("crop")
    learned = photograph(screen)
    screen.tab("Question")
    answered = photograph(screen)
    both = Image.new("RGB", (learned.width, learned.height + answered.height))
    both.paste(learned)
    both.paste(answered, (0, learned.height))
    (IMAGES / "data.png").write_bytes(png(both))


if __name__ == "__main__":
    IMAGES.mkdir(exist_ok=True)
    with TemporaryDirectory() as home, serve(Path(home)) as server, sync_playwright() as playwright:
        page = launch(playwright).new_page(viewport={"width": 1366, "height": 768})
        for part in (manual, tasks, exercise, guide, data, notebooks):
            if part.__name__ in sys.argv or len(sys.argv) == 1:
                part(server, page)
