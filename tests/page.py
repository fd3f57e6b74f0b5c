"""The explorer's page without a browser: what it shows, and the messages that it sends."""

import json
import re
from html import unescape

REGIONS = ("header", "statusbar", "graphbar", "legend", "tree", "panel", "plot")


def html(explorer, *regions):
    return "".join(getattr(explorer.children[0], name) for name in regions or REGIONS)


def text(explorer, *regions):
    return unescape(re.sub("<[^>]*>", "", html(explorer, *regions)))


def send(explorer, act, *arguments, buffers=()):
    message = {"act": act, "args": list(arguments), "ticket": 0}
    explorer.children[0]._handle_custom_msg(message, list(buffers))


def upload(explorer, use, name, content):
    send(explorer, "chunk", 0, buffers=[content.encode()])
    send(explorer, "upload", use, name, len(content.encode()))


def timer(explorer):
    """The action that the page would send by itself."""
    found = re.search(r'data-auto="\d+" data-act="(\w+)" data-args="([^"]*)"', html(explorer))
    return found and [found[1], *json.loads(unescape(found[2]))]


def run_timers(explorer):
    while action := timer(explorer):
        send(explorer, *action)


def places(explorer):
    elements = explorer.children[0].scene["elements"]
    return {e["data"]["label"]: tuple(e["position"].values()) for e in elements if "position" in e}


def control(explorer, label):
    """The message of the first button that has this label, on its face or for a screen reader."""
    for attributes, face in re.findall(r"<button([^>]*)>(.*?)</button>", html(explorer)):
        given = {key: unescape(value) for key, value in re.findall(r'([\w-]+)="([^"]*)"', attributes)}
        if "data-act" in given and label in (given.get("aria-label"), unescape(re.sub("<[^>]*>", "", face))):
            return [given["data-act"], *json.loads(given["data-args"])]
    raise AssertionError(f"No button says {label!r}.")


def press(explorer, label):
    send(explorer, *control(explorer, label))
