"""The way into the guide. It names its action, since the scenes import the tabs that show it."""

from markupsafe import Markup

from mecviz.app.runtime.html import button


def guide_button() -> Markup:
    """The `?` of a header."""
    return button("?", "open_guide", aria_label="Open the guide", title="Open the guide")
