"""Stop is heard between messages, so none may run long. Time is counted here, in lines or in checkpoints."""

import sys
from contextlib import suppress
from itertools import combinations, count, pairwise
from random import Random

import pytest
from cases import chordal_dag
from page import html, run_timers, send, text, timer, upload

import mecviz
from mecviz import MEC, pausing
from mecviz.app.runtime import driver

STAR = [(0, v) for v in range(1, 2000)]
CLIQUE, CYCLE = list(combinations(range(150), 2)), list(pairwise([*range(150), 0]))


class Lines:
    """A clock that ticks with each line of ours that runs, and notes when checkpoints look at it."""

    def __init__(self):
        self.now, self.looks = 0, []

    def __call__(self):
        self.looks.append(self.now)
        return self.now

    def spent_on(self, work, *arguments):
        def tick(frame, event, _):
            self.now += 1
            return tick if "mecviz" in frame.f_globals.get("__name__", "") else None

        before, start = sys.gettrace(), self.now
        sys.settrace(tick)
        try:
            work(*arguments)
        finally:
            sys.settrace(before)
        return self.now - start


@pytest.fixture
def slices_of(monkeypatch):
    def set_up(length, clock=None):
        monkeypatch.setattr(pausing, "monotonic", clock or count().__next__)
        monkeypatch.setattr(driver, "FIRST_SLICE", length)
        monkeypatch.setattr(driver, "HEAD_START", 0)

    return set_up


@pytest.mark.slow
@pytest.mark.parametrize(
    ("edges", "arrows", "left"), [(STAR, STAR, 1), (CLIQUE, CYCLE, 0)], ids=["star", "cycle"]
)
def test_no_message_holds_the_kernel(slices_of, edges, arrows, left):
    explorer, clock, length = mecviz.explore(MEC(undirected=edges), panels=["files"]), Lines(), 600_000
    slices_of(length, clock)
    typed = "\n".join(f"{a} -> {b}" for a, b in arrows)
    spent = [clock.spent_on(upload, explorer, "knowledge", "known.txt", typed)]
    while action := timer(explorer):
        spent.append(clock.spent_on(send, explorer, *action))
    gap = max(b - a for a, b in pairwise(clock.looks))
    assert (explorer.mec.count(), len(explorer.mec.knowledge)) == (left, len(arrows))
    assert len(spent) > 1 and max(spent) < 2.5 * length and gap < 1.5 * length


def in_slices(work):
    """With no growth, so this ends only if the work goes on where it stopped."""
    for attempts in range(1, 5000):
        with suppress(pausing.Paused), pausing.time_slice(150):
            return work(), attempts
    raise AssertionError("the work keeps starting afresh")


@pytest.mark.parametrize("method", ["count", "implied", "shares", "rank_interventions"])
def test_paused_work_goes_on_and_ends_the_same(slices_of, method):
    dag = chordal_dag(Random(0), 150, keep=0.9)
    paused, plain = (MEC(undirected=dag).given(dag[::25]).with_budget(300) for _ in range(2))
    slices_of(0)
    result, attempts = in_slices(getattr(paused, method))
    assert attempts > 1 and result == getattr(plain, method)()


@pytest.mark.parametrize("method", ["count", "implied"])
def test_an_interrupt_at_any_line_spoils_no_later_answer(method):
    def fresh():
        dag = chordal_dag(Random(1), 7)
        return getattr(MEC(undirected=dag).given(dag[:2]), method)

    def interrupt(frame, event, _):
        if event == "line" and next(lines) == 0:
            raise KeyboardInterrupt
        return interrupt if frame.f_code.co_filename.endswith(("counter.py", "tally.py", "meek.py")) else None

    expected, before = fresh()(), sys.gettrace()
    for stop in count():
        work, lines = fresh(), count(-stop)
        sys.settrace(interrupt)
        try:
            work()
        except KeyboardInterrupt:
            assert work() == expected
        else:
            break
        finally:
            sys.settrace(before)
    assert stop > 100


def test_slices_grow_only_for_work_that_starts_afresh():
    def length_after(caches):
        pace = pausing.Pace(100)
        for cache in caches:
            with pace.slice():
                pausing.checkpoint(cache)
            pace = pace.following()
        return pace.seconds

    assert length_after([[]] * 5) == 100
    assert length_after([[] for _ in range(5)]) == length_after([None] * 5) > 400


@pytest.mark.slow
def test_the_explorer_refines_a_first_ranking_into_that_of_python(slices_of):
    edges = [*combinations(range(20), 2), *((v // 2, v) for v in range(20, 40))]
    explorer, whole = (mecviz.explore(MEC(undirected=edges)) for _ in range(2))
    send(whole, "show_tab", "experiments")
    run_timers(whole)
    slices_of(300)
    send(explorer, "show_tab", "experiments")
    assert "Intervene on" not in text(explorer, "panel")  # the exact scores alone would mislead
    while "Intervene on" not in text(explorer, "panel"):
        send(explorer, *timer(explorer))
    assert "Provisional" in text(explorer, "panel") and "<progress" in html(explorer, "panel")
    send(explorer, "stop")
    assert timer(explorer) is None and "Provisional" in text(explorer, "panel")
    send(explorer, "show_tab", "experiments")
    run_timers(explorer)
    assert html(explorer, "panel") == html(whole, "panel")
    best = MEC(undirected=edges).rank_interventions()[0]
    assert f"Bits{best.node}many" in text(explorer, "panel") and "Provisional" not in text(explorer)
