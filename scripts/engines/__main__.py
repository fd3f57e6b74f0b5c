"""Install the browsers, build the site, and run the walk where no host but loopback can be reached.

The arguments go to pytest, as in `-k "webkit and phone"`. The screenshots go to build/browsers/.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from mecviz.cli import main as mecviz
from scripts.engines.drivers import OUTPUT, SITE

PACKAGE_OF = {
    "WebKitWebDriver": "webkit2gtk-driver",
    "firefox-esr": "firefox-esr",
    "xvfb-run": "xvfb",
    "xauth": "xauth",
    "dbus-run-session": "dbus-x11",
    "ip": "iproute2",
}
FONTS = ["fonts-liberation", "fonts-dejavu-core"]
IS_ROOT = os.geteuid() == 0


def install() -> None:
    missing = [package for program, package in PACKAGE_OF.items() if not shutil.which(program)]
    if not missing:
        return
    command = ["apt-get", "install", "-y", "-qq", "--no-install-recommends", *missing, *FONTS]
    if not (IS_ROOT and shutil.which("apt-get")):
        sys.exit(f"This needs Debian's packages. As root, run: {' '.join(command)}")
    subprocess.run(["apt-get", "update", "-qq"], check=False)
    subprocess.run(command, env=os.environ | {"DEBIAN_FRONTEND": "noninteractive"}, check=True)


def with_loopback_only(command: list[str]) -> list[str]:
    """Wrap a command in a network and a screen of its own, since these browsers cannot block hosts."""
    network = ["unshare", "--net", *([] if IS_ROOT else ["--map-root-user"])]
    loopback = ["sh", "-c", 'ip link set lo up && exec "$@"', "sh"]
    screen = ["xvfb-run", "--auto-servernum", "--server-args=-screen 0 1600x1200x24", "dbus-run-session"]
    return [*network, *loopback, *screen, *command]


def main() -> int:
    install()
    if failure := mecviz(["site", str(SITE)]):  # now, while npm can still reach its registry
        return failure
    walk = [
        sys.executable,
        "-m",
        "pytest",
        "-vv",
        str(Path(__file__).with_name("test_walk.py")),
        *sys.argv[1:],
    ]
    environment = {name: value for name, value in os.environ.items() if not name.lower().endswith("_proxy")}
    outcome = subprocess.call(with_loopback_only(walk), env=environment)
    print(f"Look at the screenshots in {OUTPUT}")
    return outcome


if __name__ == "__main__":
    sys.exit(main())
