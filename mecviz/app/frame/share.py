"""Share: the link with its QR code, or the file where the work is too large for a link."""

from urllib.parse import parse_qs, urlsplit

from markupsafe import Markup

from mecviz.app.runtime.address import LONGEST_FRAGMENT, fragment_of
from mecviz.app.runtime.html import action, button, h, query
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.files.tab import Download
from mecviz.document.saved import saving
from mecviz.errors import MecvizError

LONGEST_QR_CODE = 2953  # bytes
OWN_MACHINE = ("127.0.0.1", "localhost", "::1")


@query
def share(session: Session, page: str) -> Markup:
    """`page` is the address without its fragment."""
    fragment, close = fragment_of(session), h("button.button", "Close", type="button")
    if not 0 < len(fragment) <= LONGEST_FRAGMENT:
        return h(
            "div",
            h("h2", "This work is too large for a link"),
            h("p", "Send it as a file, which opens under Open / save. A reload here keeps it."),
            h("div.bar", button("Download the file", download_work), close),
        )
    link, parts = f"{page}#{fragment}", urlsplit(page)
    field = h("input.number", value=link, readonly=True, aria_label="Link")
    return h(
        "div",
        h("h2", "Copy this link", aria_live="polite"),
        _qr_code(link),
        parts.hostname in OWN_MACHINE and h("p.faint", "This address works on this computer alone."),
        "token" in parse_qs(parts.query) and h("p.faint", "The link holds this server's token."),
        session.document.data and h("p.faint", "Your data is not in the link."),
        h("div.bar", field, h("button.button", "Copy", type="button", data_copy=True), close),
    )


def _qr_code(link: str) -> Markup:
    if len(link.encode()) > LONGEST_QR_CODE:
        return h("p", "It is too long for a QR code.")
    try:
        import segno
    except MecvizError:  # the site fetches it now, and may have gone offline
        return h("p", "The QR code could not be loaded.")

    # Black on white in either theme, which is what cameras expect.
    svg = segno.make_qr(link, error="L").svg_inline(omitsize=True, light="white")
    return h("div", Markup(svg), role="img", aria_label="The link as a QR code")


@action
def download_work(session: Session) -> Download:
    return Download("work.json", saving.write(session.document).encode())
