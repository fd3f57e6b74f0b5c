"""Runs actions on a session and keeps the page in step: all or nothing, and never for long at a time."""

import json
import logging
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from copy import copy
from functools import partial
from math import inf
from time import monotonic, sleep
from typing import Any, NamedTuple

from markupsafe import Markup

from mecviz.app.doubt import working
from mecviz.app.frame import share, statusbar  # noqa: F401  (share registers its actions)
from mecviz.app.graph import columns
from mecviz.app.graph.canvas import is_large
from mecviz.app.runtime import screen
from mecviz.app.runtime.address import Address
from mecviz.app.runtime.html import ACTIONS, QUERIES, Download, button, h, joined, timer
from mecviz.app.runtime.session import Action, Message, RefusalWithOffer, Session, ViewEvent
from mecviz.app.runtime.tab import Panel
from mecviz.app.tree import cliques
from mecviz.errors import MecvizError, TooHard
from mecviz.formats.limits import MAX_BYTES
from mecviz.pausing import Pace, Paused, time_slice

FIRST_SLICE = 0.3  # seconds; a message can take three, for its action, its panel and the plot
HEAD_START = 0.03  # seconds at most, in which the count and the graph reach the screen before the cards
QUICK = 0.012  # seconds; cards that took no longer than this go in one message with the count

log = logging.getLogger("mecviz")


class Pending(NamedTuple):
    action: Action | None  # None: only the page is behind
    pace: Pace


class Host(NamedTuple):
    show: Callable[[dict[str, Any]], None]  # takes the contents of some regions
    reply: Callable[[dict[str, Any], list[bytes]], None]
    changed: Callable[[], None]  # the document may have
    show_again: Callable[[], None] = lambda: None  # all regions, where a message can be lost


class Driver:
    """Messages may arrive on a thread that no interrupt reaches, and some hosts have no threads.

    So long work runs in time slices: after each, the page shows that it is busy and asks for the next one,
    unless the user has pressed Stop.
    """

    def __init__(self, session: Session, panels: Collection[str], host: Host) -> None:
        self.session, self.panels, self._host = session, panels, host
        session.panels = panels
        self._pending: Pending | None = None
        self._attempted = Pending(None, Pace(FIRST_SLICE))
        self._ticket = 0
        self._cards_took = inf  # seconds, the last time
        self._chunks: list[bytes] = []
        self._address = Address()

    def call(self, action: Action | None, pace: Pace | None = None) -> Any:
        """Do an action and show it. If anything fails, the session is as it was, and the error is raised."""
        before, trial, pace = self.session, copy(self.session), pace or Pace(inf)
        self._pending, self._attempted = None, Pending(action, pace)
        trial.watch("", None)
        with pace.slice():
            result = action(trial) if action else None
            cliques.forget_what_has_closed(trial)
        self.session = trial
        try:
            if not action or pace.seconds == inf:  # a tap's count must not wait for it
                self._work_on_doubt()
            self._show(pace)
            self._host.changed()
        except BaseException:
            self.session = before
            if action:
                self._restore()
            raise
        return result

    def receive(self, message: dict[str, Any], buffers: Sequence[bytes | memoryview] = ()) -> None:
        name, arguments = message["act"], message["args"]
        if name == "chunk":  # of an upload or a long message; the first replaces any left unfinished
            self._chunks = [*(self._chunks if arguments[0] else ()), bytes(buffers[0])]
            return
        if name in QUERIES:
            answer = None  # if it is slow or stale, the page does without
            with suppress(Paused, MecvizError, LookupError), time_slice(FIRST_SLICE):
                answer = QUERIES[name](self.session, *arguments)
            self._host.reply({"answered": message["ticket"], "answer": answer}, [])
            return
        result, refused = None, False
        try:
            if name == "chunked":
                name, arguments = json.loads(self._assembled(arguments[0]))
            if name == "upload":
                arguments.append(self._assembled(arguments[-1]))
            elif name == "follow_link":
                self._address.expect(self.session, arguments[0])

            if name == "stop":
                self._stop()
            elif name == "catch_up":
                self._host.show_again()
                self._address.send_again()
            elif name == "resume":  # each view of the page asks; the ticket lets only the first through
                if self._pending and arguments == [self._ticket]:
                    result = self.call(self._pending.action, self._pending.pace.following())
            elif name == "offer":  # run as the action itself, so that a further offer can build on it
                if offered := dict(self.session.message.offers).get(arguments[0]):
                    result = self.call(offered, Pace(FIRST_SLICE))
            elif self._pending and (name == "resize" or (name == "drag" and not columns.shown(self.session))):
                ACTIONS[name](self.session, *arguments)  # no reason to give up the work in hand
            else:
                if self.session.message.tone == "error" and name != "resize":
                    self.session.say("")  # an error lasts until the next action
                if self._pending and self._pending.action:
                    self.session.say(
                        "The count under way was stopped, so its change was not made.", "warning"
                    )
                result = self.call(lambda session: ACTIONS[name](session, *arguments), Pace(FIRST_SLICE))
        except (Exception, Paused, KeyboardInterrupt) as failure:  # it would vanish into the log
            self._report(failure)
            refused = not isinstance(failure, Paused)
        reply = {"done": message["ticket"], "refused": refused} | self._address.news(self.session)
        if isinstance(result, Download):
            self._host.reply(reply | {"download": result.name}, [result.content])
        else:
            self._host.reply(reply, [])

    def _assembled(self, size: int) -> bytes:
        """Of a file past the limit, the page sends the size alone."""
        content, self._chunks = b"".join(self._chunks), []
        was_sent = 0 < size <= MAX_BYTES
        if was_sent and len(content) != size:
            raise MecvizError("Part of that was lost on its way. Nothing has changed; try again.")
        return content[:size]

    def _stop(self) -> None:
        if self._pending:
            self.session.say(
                "Stopped. Nothing has changed." if self._pending.action else "Stopped.", "warning"
            )
            self._pending = None
            self.session.notify(ViewEvent.STOP)  # or a timer would start the work again
            self._show(Pace(FIRST_SLICE / 4), stopped=True)

    def _report(self, failure: BaseException) -> None:
        session, (action, pace) = self.session, self._attempted
        if isinstance(failure, Paused):
            self._pending = Pending(action, pace)
        elif isinstance(failure, KeyboardInterrupt):
            session.say("Interrupted. Nothing has changed.", "warning")
        elif isinstance(failure, TooHard) and action:
            offer = "Try 10× the budget", partial(_with_more_budget, action=action)
            session.message = Message(str(failure), "error", (offer,))
        elif isinstance(failure, RefusalWithOffer):
            session.message = Message(str(failure), "error", (failure.offer,))
        elif isinstance(failure, MecvizError):
            session.say(str(failure), "error")
        else:
            log.debug("An action of the explorer failed", exc_info=failure)
            session.say(f"That failed. {type(failure).__name__}: {failure}", "error")
        self._restore()

    def _restore(self) -> None:
        """Show the session as it stands, or at the least its message."""
        try:
            self._show(Pace(FIRST_SLICE))
            self._host.changed()
        except Exception:
            log.debug("The explorer could not be redrawn", exc_info=True)
            self._host.show({"statusbar": statusbar.statusbar(self.session, None)})

    def _work_on_doubt(self) -> None:
        """Give it one time slice, even where the caller could wait: the graph and the count come first."""
        with suppress(Paused), time_slice(FIRST_SLICE):
            while doubt := working.due(self.session):
                working.work_out(doubt)

    def _show(self, pace: Pace, stopped: bool = False) -> None:
        session = self.session
        with pace.slice():
            panel = screen.open_panel(session)
        if (panel is None or panel.unfinished) and not stopped:
            self._pending = self._pending or Pending(None, pace)
        if not self._pending and (doubt := working.due(session)):
            self._pending = Pending(None, Pace(FIRST_SLICE))
            working.announce(session, doubt)
        panel = panel or Panel(_waiting(stopped))
        first = screen.first(session, panel, self._busy())
        slow_to_draw = is_large(session)
        if self._cards_took < QUICK and not slow_to_draw and self._show_at_once(first, panel, pace):
            return
        self._host.show(first)
        if pace.seconds < inf:
            sleep(HEAD_START if slow_to_draw else min(HEAD_START, self._cards_took))
        self._show_cards(panel, pace, stopped)

    def _show_at_once(self, first: dict[str, Any], panel: Panel, pace: Pace) -> bool:
        """Everything in one message, unless the cards turn out to be slow this time."""
        start, regions = monotonic(), dict(first)
        try:
            with time_slice(min(QUICK, pace.seconds)):
                for cards in screen.rest(self.session, panel):
                    regions |= cards
        except Paused:
            return False
        finally:
            self._cards_took = monotonic() - start
        self._host.show(regions)
        return True

    def _show_cards(self, panel: Panel, pace: Pace, stopped: bool) -> None:
        """Each as soon as it is ready. Those that the time slice is too short for say so."""
        session, start = self.session, monotonic()
        sent: set[str] = set()
        try:
            with pace.slice():
                for regions in screen.rest(session, panel):
                    self._host.show(regions)
                    sent.update(regions)
        except Paused:
            if "panel" not in sent:
                self._host.show(next(screen.rest(session, panel._replace(html=_waiting(stopped)))))
            if "plot" not in sent and "plot" in session.panels:
                self._host.show({"plot": _waiting(stopped)})
            if not self._pending and not stopped:
                self._pending = Pending(None, pace)
                self._host.show({"statusbar": statusbar.statusbar(session, self._busy())})
        else:
            self._cards_took = monotonic() - start

    def _busy(self) -> Markup | None:
        if not self._pending:
            return None
        self._ticket += 1
        doing, work = self.session.watched()
        notice = h("span.busy", "Working…", role="progressbar")
        if work and work.progress < 1:
            notice = h("span.busy", f"{doing}… {work.progress:.0%}", role="progressbar", aria_label=doing)
        return joined(notice, button("Stop", "stop"), timer(30, "resume", self._ticket))


def _waiting(stopped: bool) -> Markup:
    return h("p.faint", "Stopped before this was worked out." if stopped else "Working this out…")


def _with_more_budget(session: Session, action: Action) -> Any:
    session.amend_present(class_or_fault=session.known.with_budget(10 * session.known.budget))
    return action(session)
