"""Someone who uses the explorer in an engine, noting each view's faults and keeping its picture."""

import base64
from pathlib import Path
from typing import Any

from PIL import Image, ImageDraw

from scripts.engines.drivers import OUTPUT, Engine
from scripts.front_end import PATIENCE, wait_until

IN_PAGE = Path(__file__).with_name("in_page.js").read_text(encoding="utf-8")
GEOMETRY = (Path(__file__).parents[2] / "tests/browser/faults.js").read_text(encoding="utf-8")
START_PATIENCE = 5 * PATIENCE
SHEET_WIDTH, SHEET_HEIGHT, CAPTION_HEIGHT = 2800, 2400, 24


class Visitor:
    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self.faults: dict[str, list[str]] = {}
        self.pictures: dict[str, Image.Image] = {}

    def open(self, address: str) -> None:
        self.engine.open(address)
        self.engine.run(IN_PAGE)
        wait_until(lambda: self.do("hasStarted"), "The explorer has not started.", START_PATIENCE)
        self.settle()
        if self.engine.is_phone:
            self.do("styleForFingers")
            self.settle()

    def follow(self, fragment: str) -> None:
        """Go to a link, with no reload."""
        self.do("follow", fragment)
        self.settle()

    def do(self, name: str, *arguments: object) -> Any:
        """Call a function of in_page.js."""
        return self.engine.run(f"return window.walk.{name}(...arguments)", *arguments)

    def settle(self) -> None:
        self.do("settle", PATIENCE * 1500)

    def text(self, selector: str) -> str:
        return self.do("textOf", selector) or ""

    def wait_for(self, selector: str, words: str) -> None:
        wait_until(lambda: words in self.text(selector), f"{selector} does not say {words!r}.")
        self.settle()

    def press(self, name: str = "", *, last_of: str = "") -> None:
        """Press the button with this name, or the last one that a selector finds."""
        self._press_at(self.do("pointOf", name, last_of))

    def tap(self, *nodes: str) -> None:
        """Tap a node, or an edge towards its second node."""
        self._press_at(self.do("pointInGraph", *nodes))

    def choose(self, label: str, option: str) -> None:
        self.do("choose", label, option)
        self.settle()

    def upload(self, file: Path) -> None:
        self.do("upload", file.name, base64.b64encode(file.read_bytes()).decode())

    def look(self, view: str) -> None:
        geometry = self.engine.run(f"return ({GEOMETRY})(document.querySelector('.mecviz'))")
        if self.text("dialog[open]"):  # which is meant to lie over the rest
            geometry = []
        if faults := self.do("faults") + geometry:
            self.faults[view] = faults
        self.pictures[view] = self._whole_page()

    def save_sheets(self, name: str) -> None:
        """Put the pictures side by side, on as many sheets as they need."""
        for old in OUTPUT.glob(f"{name}-*.png"):
            old.unlink()
        views = list(self.pictures.items())
        if not views:
            return
        width = max(picture.width for _, picture in views) + 10
        height = max(picture.height for _, picture in views) + CAPTION_HEIGHT
        columns, rows = SHEET_WIDTH // width, max(1, SHEET_HEIGHT // height)
        for number, first in enumerate(range(0, len(views), columns * rows), start=1):
            sheet = Image.new("RGB", (columns * width, rows * height), "gray")
            for place, (view, picture) in enumerate(views[first : first + columns * rows]):
                left, top = place % columns * width, place // columns * height
                ImageDraw.Draw(sheet).text((left, top), view, font_size=20)
                sheet.paste(picture, (left, top + CAPTION_HEIGHT))
            sheet.save(OUTPUT / f"{name}-{number}.png")

    def _press_at(self, point: list[float]) -> None:
        self.engine.press_at(*map(round, point))
        self.settle()

    def _whole_page(self) -> Image.Image:
        """Photograph the page a screen at a time. On a phone it is longer than the window."""
        width, window, length = self.engine.run(
            "return [innerWidth, innerHeight, document.body.scrollHeight]"
        )
        page = Image.new("RGB", (width, max(window, length)))
        for top in reversed(range(0, page.height, window)):
            scrolled = self.engine.run("scrollTo(0, arguments[0]); return Math.round(scrollY)", top)
            self.settle()
            page.paste(self.engine.screenshot(), (0, scrolled))
        return page
