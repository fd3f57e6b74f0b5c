"""Share: a link with its QR code and embed snippet, or the file where no link will do.

A page's address can hold credentials, so a link takes only its scheme, host, port and path. The one token
that a link may have is that of `mecviz app`, which comes from the command and never from the address.
"""

import os
from urllib.parse import urlencode, urlsplit

from markupsafe import Markup

from mecviz.app.runtime.address import LONGEST_FRAGMENT, fragment_of
from mecviz.app.runtime.html import Download, action, button, h, query
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.exercise import setting
from mecviz.document.saved import saving
from mecviz.document.saved.link import bare_address
from mecviz.errors import MecvizError

LONGEST_QR_CODE = 2953  # bytes
OWN_MACHINE = ("127.0.0.1", "localhost", "::1")
# `mecviz app` sets these in its kernels' environment.
OWN_SERVER, OWN_TOKEN = "MECVIZ_APP", "MECVIZ_APP_TOKEN"
# For browsers that deny a frame its own storage; static/link.js is the other end. The frame works without it.
_KEEPER = Markup(
    "<script>{ const frame = document.currentScript.previousElementSibling; "
    "const key = `mecviz ${window.length} ${location.pathname} ${frame.src}`; "
    "frame.name = `mecviz:${sessionStorage.getItem(key) ?? ''}`; "
    "document.currentScript.before(frame); "  # a frame takes its name as it is put into the page
    "addEventListener('message', ({ source, data }) => { "
    "if (source === frame.contentWindow && data.mecviz) sessionStorage.setItem(key, data.mecviz); "
    "}); }</script>"
)


@query
def share(session: Session, page: str, is_site: bool) -> Markup:
    """The dialog for the page at this address."""
    if not _fits_in_a_link(session):
        return _too_large(session)
    if is_site:
        return _link_dialog(session, bare_address(page), embeddable=True)
    if OWN_SERVER in os.environ:
        return _link_dialog(session, bare_address(page), token=os.environ.get(OWN_TOKEN, ""))
    return _file_or_site(session)


@query
def share_on_site(session: Session, site: str) -> Markup:
    """The dialog for the same work on a site whose address the user has typed."""
    if not _fits_in_a_link(session):
        return _too_large(session)
    try:
        return _link_dialog(session, bare_address(site), embeddable=True)
    except MecvizError as error:
        return _file_or_site(session, site, str(error))


def _fits_in_a_link(session: Session) -> bool:
    return 0 < len(fragment_of(session)) <= LONGEST_FRAGMENT


def _too_large(session: Session) -> Markup:
    return h(
        "div",
        h("h2", "This work is too large for a link"),
        h("p", "Send it as a file, which opens under Open / save. A reload here keeps it."),
        h("div.bar", button("Download the file", download_work), _close()),
        setting.form(session),
    )


def _file_or_site(session: Session, typed: str = "", mistake: str = "") -> Markup:
    field = h(
        "input.number",
        name="site",
        value=typed,
        placeholder="https://…",
        inputmode="url",
        spellcheck="false",
        required=True,
        aria_label="The site's address",
    )
    return h(
        "div",
        h("h2", "Share this work"),
        h("p", "This page's address can let others into your Jupyter server, so keep it to yourself."),
        h("p", "Send the work as a file, which opens under Open / save."),
        h("div", button("Download the file", download_work)),
        h("p", "Or link to the same work on a site that ", h("code", "mecviz site"), " has written."),
        h("form.bar", field, h("button.button", "Make the link")),
        mistake and h("p.warning", mistake, role="alert"),
        setting.form(session),
        h("div.bar", _close()),
    )


def _link_dialog(session: Session, page: str, *, token: str = "", embeddable: bool = False) -> Markup:
    if token:
        page += "?" + urlencode({"token": token})
    link = f"{page}#{fragment_of(session)}"
    field = h("input.number", value=link, readonly=True, aria_label="Link")
    return h(
        "div",
        h("h2", "Copy this link", aria_live="polite"),
        _qr_code(link),
        urlsplit(page).hostname in OWN_MACHINE and h("p.faint", "This address works on this computer alone."),
        token and h("p.warning", "The link holds this app's token: whoever has it can use the app."),
        session.document.data and h("p.faint", "Your data is not in the link."),
        h("div.bar", field, _copy("Copy", "link"), _close()),
        embeddable and _embedding(session, link),
        setting.form(session),
    )


def _embedding(session: Session, link: str) -> Markup:
    frame = h(
        "iframe",
        src=link,
        title=" – ".join(filter(None, (session.document.title, "mecviz"))),
        width="100%",
        height=640,
        style="border: 0",
        allow="clipboard-write",
    )
    snippet = h("input.number", value=str(frame + _KEEPER), readonly=True, aria_label="Embed snippet")
    return h(
        "details",
        h("summary", "Embed it in a course page"),
        h("div.bar", snippet, _copy("Copy the snippet", "snippet")),
    )


def _copy(label: str, what: str) -> Markup:
    """A button for the field beside it."""
    return h("button.button", label, type="button", data_copy=what)


def _close() -> Markup:
    return h("button.button", "Close", type="button")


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
