"""What Share puts in a link, in each host. tests/browser/test_links.py presses the button."""

from html.parser import HTMLParser

import pytest
import segno

import mecviz
from mecviz.app.frame import opening, share
from mecviz.app.runtime.address import fragment_of
from mecviz.public.mec import document_of

WITH_CREDENTIALS = {
    "https://hub.example/voila/render/a.ipynb?token=SECRET": "https://hub.example/voila/render/a.ipynb",
    "https://example.org/week-3/?verifier=SECRET&X-Amz-Signature=SECRET": "https://example.org/week-3/",
    "https://SECRET:SECRET@example.org:8443/site/": "https://example.org:8443/site/",
    "https://me@SECRET@example.org/index.html;jsessionid=SECRET": "https://example.org/index.html",
    " HTTP://[::1]:8000#access_token=SECRET\n": "http://[::1]:8000/",
    'http://example.org/a (b)/"><%C3%A9é?SECRET': "http://example.org/a%20%28b%29/%22%3E%3C%C3%A9%C3%A9",
}


@pytest.fixture
def session(monkeypatch):
    for name in (share.OWN_SERVER, share.OWN_TOKEN):
        monkeypatch.delenv(name, raising=False)
    return opening.start(document_of(mecviz.example("chain")))


def elements(html):
    found, parser = [], HTMLParser()
    parser.handle_starttag = lambda tag, attributes: found.append((tag, dict(attributes)))
    parser.feed(html)
    return found


def fields(html):
    return {
        attributes["aria-label"]: attributes["value"] for tag, attributes in elements(html) if tag == "input"
    }


@pytest.mark.parametrize(("address", "bare"), WITH_CREDENTIALS.items())
def test_no_credential_of_an_address_reaches_a_link_or_its_code(session, address, bare, monkeypatch):
    assert fields(share.share(session, address, False)) == {"The site's address": ""}
    dialogs = [share.share(session, address, True), share.share_on_site(session, address)]
    monkeypatch.setenv(share.OWN_SERVER, "1")
    link = f"{bare}#{fragment_of(session)}"
    code = segno.make_qr(link, error="L").svg_inline(omitsize=True, light="white")
    for dialog in (*dialogs, share.share(session, address, False)):
        assert fields(dialog)["Link"] == link and code in dialog and "SECRET" not in dialog


def test_the_apps_own_token_goes_to_the_app_alone(session, monkeypatch):
    monkeypatch.setenv(share.OWN_SERVER, "1")
    monkeypatch.setenv(share.OWN_TOKEN, "own&token")
    dialog = share.share(session, "http://teacher:8866/?token=SECRET", False)
    assert fields(dialog) == {"Link": f"http://teacher:8866/?token=own%26token#{fragment_of(session)}"}
    assert "token" not in share.share_on_site(session, "https://example.org/")


@pytest.mark.parametrize(
    "typed",
    [
        "",
        "example.org/site",
        "//example.org",
        "https://",
        "https:///site",
        "https://two words/",
        "https://[::1/",
        "https://example.org:port/",
        'https://"><img src=x>/',
        "javascript://example.org/%0Aalert(1)",
        "data:text/html,<b>",
        "file:///site/index.html",
    ],
)
def test_only_a_web_address_is_taken_and_what_was_typed_stays_text(session, typed):
    dialog = share.share_on_site(session, typed)
    assert fields(dialog) == {"The site's address": typed} and "beginning with https://" in dialog
    assert {"img", "b", "svg"}.isdisjoint(tag for tag, _ in elements(dialog))


def test_the_snippet_is_a_frame_and_a_script_whatever_the_title(tmp_path):
    (tmp_path / "a' onload='x&amp;.txt").write_text("a -- b")
    session = opening.start(document_of(mecviz.load(tmp_path / "a' onload='x&amp;.txt")))
    shown = fields(share.share(session, "https://example.org/", True))
    (tag, frame), (other, _) = elements(shown["Embed snippet"])
    assert other == "script"
    assert (tag, frame["src"], frame["title"]) == ("iframe", shown["Link"], "a' onload='x&amp; – mecviz")
