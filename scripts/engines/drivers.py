"""WebKit and Firefox behind the same few methods. Playwright drives only its own builds of them."""

import json
import os
import subprocess
from abc import ABC, abstractmethod
from io import BytesIO
from pathlib import Path
from typing import Any

from marionette_driver.marionette import Marionette
from PIL import Image, ImageGrab
from selenium import webdriver
from selenium.webdriver.common.actions.action_builder import ActionBuilder

from scripts.front_end import PATIENCE

OUTPUT = Path(__file__).parents[2] / "build" / "browsers"
SITE = OUTPUT / "site"
WINDOWS = {"desktop": (1366, 768), "phone": (390, 700)}


class Engine(ABC):
    """A browser with one page, whose viewport has the size of a desktop's or a phone's."""

    def __init__(self, device: str, home: Path) -> None:
        self.is_phone, self.downloads = device == "phone", home / "Downloads"
        self.downloads.mkdir()
        self.start(home)
        width, height = WINDOWS[device]
        # The window also holds the browser's own bars.
        self.resize_window(800, 800)
        inner_width, inner_height = self.run("return [innerWidth, innerHeight]")
        self.resize_window(width + 800 - inner_width, height + 800 - inner_height)

    @abstractmethod
    def start(self, home: Path) -> None: ...

    @abstractmethod
    def resize_window(self, width: int, height: int) -> None: ...

    @abstractmethod
    def open(self, address: str) -> None: ...

    @abstractmethod
    def run(self, script: str, *arguments: object) -> Any:
        """Run the body of a function in the page, and wait for what it returns."""

    @abstractmethod
    def press_at(self, x: int, y: int) -> None: ...

    @abstractmethod
    def screenshot(self) -> Image.Image: ...

    @abstractmethod
    def close(self) -> None: ...


class WebKit(Engine):
    """WebKitGTK's MiniBrowser. Its driver sends no touches, so the phone has a mouse."""

    def start(self, home: Path) -> None:
        # With its usual toolbar, the window cannot be as narrow as a phone.
        (home / ".config/gtk-3.0").mkdir(parents=True)
        (home / ".config/gtk-3.0/gtk.css").write_text("button, entry { min-width: 0; padding: 0; }")
        options = webdriver.WebKitGTKOptions()
        options.binary_location = str(next(Path("/usr/lib").glob("*/webkit2gtk-4.*/MiniBrowser")))
        options.add_argument("--automation")
        # With no GPU, compositing takes most of the time.
        environment = os.environ | {
            "HOME": str(home),
            "WEBKIT_DISABLE_COMPOSITING_MODE": "1",
            "NO_AT_BRIDGE": "1",
        }
        service = webdriver.WebKitGTKService(
            "/usr/bin/WebKitWebDriver", env=environment, log_output=str(home / "log")
        )
        self.driver = webdriver.WebKitGTK(options=options, service=service)
        self.driver.set_script_timeout(2 * PATIENCE)

    def resize_window(self, width: int, height: int) -> None:
        self.driver.set_window_rect(0, 0, width, height)

    def open(self, address: str) -> None:
        self.driver.get(address)

    def run(self, script: str, *arguments: object) -> Any:
        return self.driver.execute_script(script, *arguments)

    def press_at(self, x: int, y: int) -> None:
        actions = ActionBuilder(self.driver, duration=0)
        actions.pointer_action.move_to_location(x, y).click()
        actions.perform()

    def screenshot(self) -> Image.Image:
        """Photograph the screen below the toolbar. Without compositing, the driver's own screenshot hangs."""
        width, height, bottom = self.run("return [innerWidth, innerHeight, outerHeight]")
        return ImageGrab.grab((0, bottom - height, width, bottom), xdisplay=os.environ["DISPLAY"])

    def close(self) -> None:
        self.driver.quit()


class Firefox(Engine):
    """Firefox, driven through Marionette. The phone has a finger."""

    def start(self, home: Path) -> None:
        preferences: dict[str, object] = {
            "toolkit.legacyUserProfileCustomizations.stylesheets": True,
            "ui.useOverlayScrollbars": 1,
        }
        if self.is_phone:
            coarse = 1
            preferences["dom.w3c_touch_events.enabled"] = 1
            preferences["ui.primaryPointerCapabilities"] = preferences["ui.allPointerCapabilities"] = coarse
        profile = home / "profile"
        (profile / "chrome").mkdir(parents=True)
        lines = (
            f"user_pref({json.dumps(name)}, {json.dumps(value)});\n" for name, value in preferences.items()
        )
        (profile / "user.js").write_text("".join(lines))
        # With its usual toolbar, the window cannot be as narrow as a phone.
        narrow = ":root { min-width: 0 !important } #navigator-toolbox { display: none !important }"
        (profile / "chrome" / "userChrome.css").write_text(narrow)
        with (home / "log").open("w") as log:
            self.process = subprocess.Popen(
                ["firefox-esr", "--headless", "--marionette", "--no-remote", "--profile", str(profile)],
                env=os.environ | {"HOME": str(home)},
                stdout=log,
                stderr=log,
            )
        self.driver = Marionette()
        self.driver.raise_for_port(timeout=2 * PATIENCE, check_process_status=False)
        self.driver.start_session()
        self.driver.timeout.script = 2 * PATIENCE

    def resize_window(self, width: int, height: int) -> None:
        self.driver.set_window_rect(0, 0, height=height, width=width)

    def open(self, address: str) -> None:
        self.driver.navigate(address)

    def run(self, script: str, *arguments: object) -> Any:
        return self.driver.execute_script(script, arguments, sandbox=None)

    def press_at(self, x: int, y: int) -> None:
        kind = "touch" if self.is_phone else "mouse"
        self.driver.actions.sequence("pointer", kind, {"pointerType": kind}).pointer_move(
            x, y
        ).click().perform()

    def screenshot(self) -> Image.Image:
        return Image.open(BytesIO(self.driver.screenshot(full=False, format="binary")))

    def close(self) -> None:
        self.process.terminate()
        self.process.wait(PATIENCE)


ENGINES: dict[str, type[Engine]] = {"webkit": WebKit, "firefox": Firefox}
