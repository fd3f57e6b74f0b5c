"""The guide leaves the user's work alone, in a notebook and in the address."""

import pytest
from page import html, send, text

import mecviz
from mecviz.app.frame import opening
from mecviz.app.guide.contents import FIRST, LAST
from mecviz.app.runtime import address
from mecviz.app.runtime.driver import Driver, Host
from mecviz.app.runtime.screen import PANELS
from mecviz.document.reading import read_example

ROWS = {"a": [1, 2, 3, 4, 6], "b": [2, 1, 4, 3, 7], "c": [0, 3, 1, 5, 4]}


def wander(explorer):
    send(explorer, "open_guide")
    send(explorer, "open_scene", LAST)
    send(explorer, "tap_edge", 0, 1, False)
    send(explorer, "drag", 0, 5, 5)
    assert "mv-lesson" in html(explorer, "header")


@pytest.mark.parametrize("panels", [None, [], ["data"]])
def test_leaving_brings_back_the_work_with_its_history_and_data(panels):
    explorer = mecviz.explore("a -- b -- c", panels=panels, data=ROWS)
    explorer.orient("b", "c")
    explorer.orient("a", "b")
    explorer.undo()
    page = explorer.children[0]
    before = html(explorer), page.scene, page.marks
    assert 'data-act="open_guide"' in html(explorer, "header")
    wander(explorer)
    assert "mv-gallery" in html(explorer, "panel")
    send(explorer, "leave_guide")
    assert (html(explorer), page.scene, page.marks) == before
    explorer.redo()
    assert explorer.mec.count() == 1


def test_python_sees_the_work_and_a_method_leaves_the_guide(tmp_path):
    explorer, changes = mecviz.explore("a -- b -- c"), []
    value, status = explorer.mec, explorer.status
    explorer.observe(changes.append, "mec")
    wander(explorer)
    explorer.save(tmp_path / "work.json")
    assert explorer.mec is value and explorer.status == status and not changes
    assert mecviz.load(tmp_path / "work.json") == value

    with pytest.raises(mecviz.MecvizError):
        explorer.orient("coffee", "sleep")
    assert "mv-guide" in html(explorer)
    explorer.orient("a", "b")
    assert "mv-guide" not in html(explorer) and explorer.mec.count() == 1
    wander(explorer)
    explorer.mec = value
    assert "mv-guide" not in html(explorer) and "3of 3" in text(explorer, "header")


def test_the_guide_opens_over_a_broken_graph_and_goes_on_where_it_was_left():
    explorer = mecviz.explore("a -> b -> c -> a")
    for scene, next_time in (("implied", "implied"), (LAST, FIRST)):
        send(explorer, "open_scene", scene)
        send(explorer, "leave_guide")
        assert "needs mending" in text(explorer, "header")
        send(explorer, "open_guide")
        assert f'data-scene="{next_time}"' in html(explorer)


def test_a_late_click_changes_nothing():
    explorer = mecviz.explore("a -- b")
    before = html(explorer)
    send(explorer, "leave_guide")
    send(explorer, "make_guess", "disagree", "All")
    send(explorer, "make_move", "sleep")
    send(explorer, "start_over")
    send(explorer, "finish_guide")
    assert html(explorer) == before


class Tab:
    """A page of the site, opened at an address."""

    def __init__(self, fragment):
        self.address = {"fragment": fragment}
        self.regions = {}
        host = Host(self.regions.update, self.take, lambda: None)
        self.driver = Driver(opening.start(read_example("paper-2")), PANELS, host)
        self.driver.call(None)
        self.send("follow_link", fragment, True)

    def take(self, reply, _):
        self.address = reply.get("address", self.address)

    def send(self, act, *arguments):
        self.driver.receive({"act": act, "args": list(arguments), "ticket": 0})
        return self.driver.session


@pytest.mark.parametrize(
    ("fragment", "scene"),
    [("guide", FIRST), ("guide=rows", "rows"), ("guide=rows).", "rows"), ("guide=gone", FIRST)],
)
def test_a_scene_has_an_address(fragment, scene):
    tab = Tab(fragment)
    assert (tab.address["fragment"], tab.address["scene"]) == (f"guide={scene}", scene)
    assert ("no such scene" in tab.driver.session.message.text) == ("gone" in fragment)
    assert tab.send("leave_guide").known.count() == 104
    assert tab.address["fragment"].endswith("example=paper-2")


@pytest.mark.parametrize("longest", [address.LONGEST_FRAGMENT, 30])
@pytest.mark.parametrize("version", [1, 2])
def test_work_that_is_put_aside_outlasts_a_reload(version, longest, monkeypatch):
    monkeypatch.setattr(address, "LONGEST_FRAGMENT", longest)
    tab = Tab(f"v={version}&tab=dags&example=star")
    work = tab.send("tap_edge", 0, 1, False).known.knowledge
    tab.send("open_scene", "assume")
    assert tab.address["fragment"].startswith("guide=assume") and len(tab.address["fragment"]) <= longest
    for _ in range(2):
        tab = Tab(tab.address.get("whole", tab.address["fragment"]))
        assert tab.driver.session.guide.scene == "assume"
    session = tab.send("leave_guide")
    assert (session.known.knowledge, session.tab) == (work, "dags") and work


def test_a_reload_keeps_each_guess_and_move_and_the_address_shows_none():
    tab = Tab("guide=settle")
    tab.send("make_move", "coffee → sleep")
    tab.send("open_scene", "stories")
    tab.send("make_guess", "stories", "16")
    attempts = tab.send("make_move", "way 3").guide.attempts
    again = Tab(tab.address["whole"])
    assert tab.address["fragment"] == "guide=stories" and again.driver.session.guide.attempts == attempts
    assert [again.regions[name] for name in ("header", "panel")] == [
        tab.regions[n] for n in ("header", "panel")
    ]
    assert ("coffee", "sleep") in again.send("open_scene", LAST).known.knowledge
    assert again.send("follow_link", "guide=stories", False).guide.attempts == attempts


@pytest.mark.parametrize(
    "damaged", ["lines.9", "lines.1.77", "gone.1", "lines", "lines.x", "lines.0" + ".1" * 400]
)
def test_a_damaged_attempt_starts_afresh(damaged):
    session = Tab(f"guide=lines/coffee.1-{damaged}").driver.session
    assert session.guide.scene == "lines" and dict(session.guide.attempts) == {"coffee": ("Yes", ())}


def test_links_that_are_followed_within_the_guide():
    tab = Tab("v=2&example=star")
    history = tab.send("tap_edge", 0, 1, False).history
    tab.send("follow_link", "guide=rows", False)
    session = tab.send("follow_link", tab.address["fragment"].replace("rows", "best"), False)
    assert session.guide.scene == "best" and session.work.history == history
    assert tab.send("follow_link", "v=2&graph=cut", False).guide.scene == "best"
    session = tab.send("follow_link", "v=2&example=chain", False)
    assert not session.guide and session.known.count() == 3
    assert tab.send("travel", -1).document == history.present


@pytest.mark.parametrize(
    ("fragment", "way_out"),
    [
        ("guide", "Skip to the explorer"),
        ("guide&v=2&example=star", "Back to my work"),
        ("", "Back to my work"),
    ],
)
def test_the_way_out_is_named_for_the_work_if_there_is_some(fragment, way_out):
    tab = Tab(fragment)
    tab.send("open_scene", "assume")
    assert way_out in tab.regions["header"]


def test_the_works_own_link_leaves_the_guide_and_keeps_the_history():
    tab = Tab("v=2&example=star")
    history = tab.send("tap_edge", 0, 1, False).history
    work = tab.address["fragment"]
    tab.send("open_guide")
    session = tab.send("follow_link", work, False)
    assert not session.guide and session.history == history and tab.address["scene"] == ""
