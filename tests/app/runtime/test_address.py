"""What the app and the site are told to put in their address, and messages that come in chunks."""

import json
from itertools import combinations
from random import Random

import pytest
from page import run_timers, send

import mecviz
from mecviz.app.frame import opening
from mecviz.app.runtime import driver
from mecviz.document.saved import link
from mecviz.public.mec import document_of


@pytest.fixture
def explorer():
    explorer = mecviz.explore(mecviz.example("chain"), panels=["dags", "edges"])
    explorer.replies = []
    explorer.children[0].send = lambda message, buffers: explorer.replies.append(message)
    yield explorer
    explorer.close()


def addresses(explorer):
    return [reply["address"]["fragment"] for reply in explorer.replies if "address" in reply]


def test_an_address_is_sent_once_it_is_asked_for_when_it_changes_and_after_a_loss(explorer):
    send(explorer, "show_tab", "edges")
    assert addresses(explorer) == []
    send(explorer, "follow_link", "", True)
    send(explorer, "show_tab", "edges")
    assert addresses(explorer) == [f"v={link.VERSION}&tab=edges&example=chain"]
    send(explorer, "catch_up")
    assert addresses(explorer) == [f"v={link.VERSION}&tab=edges&example=chain"] * 2


def test_a_link_stays_in_the_address_while_it_is_counted(explorer, monkeypatch):
    monkeypatch.setattr(driver, "FIRST_SLICE", 1e-6)
    draw, edges = Random(0), list(combinations(range(20), 2))
    slow = mecviz.MEC(undirected=edges).given([edge for edge in edges if draw.random() < 0.2])
    send(explorer, "follow_link", link.write(document_of(slow), "gone"), True)
    assert explorer.mec.count() == 3 and addresses(explorer) == []
    run_timers(explorer)
    ((document, tab),) = map(link.read, addresses(explorer))
    assert explorer.mec == slow and (document.known.count(), tab) == (slow.count(), "dags")


def test_a_link_that_is_too_hard_says_whose_graph_is_on_show(explorer, monkeypatch):
    def refuse(*_):
        raise mecviz.TooHard("That is too hard.")

    monkeypatch.setattr(opening, "open_document", refuse)
    send(explorer, "follow_link", f"v={link.VERSION}&example=sachs", True)
    assert explorer.status == "That is too hard. The graph on show is not the link's."
    assert addresses(explorer) == []


def test_a_lost_chunk_changes_nothing(explorer):
    message = json.dumps(["paste", [{"text": "x -- y"}]]).encode()
    for starts, count in (((0, 20), 3), ((0, 10, 20, 30), 2)):
        for start in starts:
            send(explorer, "chunk", start, buffers=[message[start : start + 10]])
        send(explorer, "chunked", len(message))
        assert explorer.mec.count() == count and ("lost on its way" in explorer.status) == (count == 3)
