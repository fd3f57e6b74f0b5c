"""What `mecviz app` hands to Voilà and to its page. tests/browser/test_app.py runs it."""

import os

import pytest

from mecviz.app.frame import share
from mecviz.cli import main, serving


@pytest.fixture
def start(monkeypatch):
    """Gives Voilà's arguments, and leaves its environment in os.environ."""
    commands = []
    monkeypatch.setattr(os, "environ", {"JUPYTER_TOKEN": "of-another-server", share.OWN_TOKEN: "stale"})
    monkeypatch.setattr(serving, "_serve", lambda command, folder: commands.append(command))
    return lambda *words: main(["app", *words]) or commands.pop()


def test_on_loopback_there_is_no_token(start, capsys):
    assert "--token" not in start()
    assert os.environ[share.OWN_SERVER] and not os.environ[share.OWN_TOKEN] and not capsys.readouterr().out


@pytest.mark.parametrize("words", [["--token"], ["--ip", "127.0.0.2"]])
def test_a_token_is_new_is_printed_and_is_in_no_argument(start, words, capsys):
    command, token = start(*words), os.environ[share.OWN_TOKEN]
    assert len(token) == 48 and os.environ["JUPYTER_TOKEN"] == token
    assert command.count("--token") == 1 and token not in " ".join(command)
    assert capsys.readouterr().out.endswith(f":8866/?token={token}\n")


@pytest.mark.parametrize("option", ["--token", "--Voila.token"])
def test_a_token_can_be_chosen(start, option):
    assert f"{option}=week-3" in start(f"{option}=week-3")
    assert os.environ[share.OWN_TOKEN] == "week-3"
