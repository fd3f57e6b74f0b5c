"""Runs actions on a session and keeps the page in step: all or nothing, and never for long at a time."""

import logging
from collections.abc import Callable, Collection
from functools import partial
from math import inf
from typing import Any, NamedTuple

from markupsafe import Markup

from mecviz.counting.budget import Paused, time_slice
from mecviz.errors import MecvizError, TooHard
from mecviz.session.state import Message, Session
from mecviz.widget import screen
from mecviz.widget.html import ACTIONS, Panel, button, h, joined, timer
from mecviz.widget.page import Page
from mecviz.widget.panels.files import Download

Deed = Callable[[Session], Any]

FIRST_SLICE = 0.4  # seconds; each further one is longer, so that work which starts afresh ends too
GROWTH = 1.5

log = logging.getLogger("mecviz")


class Pending(NamedTuple):
    deed: Deed | None  # None: only the page is behind
    seconds: float


class Driver:
    """Widget messages may arrive on a thread that no interrupt reaches, and some kernels have no threads.

    So long work runs in time slices: after each, the page shows that it is busy and asks for the next one,
    unless the user has pressed Stop.
    """

    def __init__(
        self, session: Session, page: Page, panels: Collection[str], announce: Callable[[], None]
    ) -> None:
        self.session, self.page, self.panels, self._announce = session, page, panels, announce
        self._pending: Pending | None = None
        self._ticket = 0
        self._chunks: list[bytes] = []
        page.on_msg(self._receive)

    def call(self, deed: Deed | None, seconds: float = inf) -> Any:
        """Do a deed and show it. If anything fails, the session is as it was, and the error is raised."""
        session, before = self.session, dict(vars(self.session))
        self._pending = None
        try:
            with time_slice(seconds):
                result = deed(session) if deed else None
            self._show(seconds)
            self._announce()
        except BaseException:
            vars(session).update(before)
            raise
        return result

    def _receive(self, _: Page, message: dict[str, Any], buffers: list[memoryview]) -> None:
        name, arguments, ticket = message["act"], message.get("args", []), message.get("ticket")
        if name == "chunk":  # of an upload; the first replaces any that was left unfinished
            self._chunks = [*(self._chunks if arguments[0] else ()), bytes(buffers[0])]
            return
        if name == "upload":
            arguments.append(b"".join(self._chunks))
            self._chunks = []
        result = None
        if name in ("resume", "stop"):
            result = getattr(self, name)(*arguments)
        elif name in ("resize", "drag") and self._pending:  # no reason to give up the work in hand
            ACTIONS[name](self.session, *arguments)
        else:
            result = self._attempt(lambda session: ACTIONS[name](session, *arguments), FIRST_SLICE)
        if isinstance(result, Download):
            self.page.send({"done": ticket, "download": result.name}, [result.content])
        else:
            self.page.send({"done": ticket})

    def resume(self, ticket: int) -> Any:
        """Each view of the page asks; the ticket lets only the first through."""
        return self._attempt(*self._pending) if self._pending and ticket == self._ticket else None

    def stop(self) -> None:
        if self._pending:
            self.session.say("Stopped. Nothing has changed." if self._pending.deed else "Stopped.", "warning")
            self._pending = None
            self._show(FIRST_SLICE / 4, stopped=True)

    def _attempt(self, deed: Deed | None, seconds: float) -> Any:
        """As `call`, but what goes wrong is shown, since an exception would vanish into the log."""
        session = self.session
        try:
            return self.call(deed, seconds)
        except Paused:
            self._pending = Pending(deed, seconds * GROWTH)
        except KeyboardInterrupt:
            session.say("Interrupted. Nothing has changed.", "warning")
        except TooHard as refusal:
            offers = (("Try 10× the budget", partial(_with_more_budget, deed=deed)),) if deed else ()
            session.message = Message(str(refusal), "error", offers)
        except MecvizError as error:
            session.say(str(error), "error")
        except Exception as error:
            log.exception("An action of the explorer failed")
            session.say(f"That failed, and nothing has changed. {type(error).__name__}: {error}", "error")
        try:
            self._show(FIRST_SLICE)
            self._announce()
        except Exception:
            log.exception("The explorer could not be redrawn")
            self.page.story = screen.header.story(session, None, details=False)
        return None

    def _show(self, seconds: float, stopped: bool = False) -> None:
        session, page = self.session, self.page
        with time_slice(seconds):
            panel = screen.open_panel(session, self.panels)
        if panel is None and not stopped:
            self._pending = self._pending or Pending(None, seconds * GROWTH)
        waiting = Panel(
            h("p.faint", "Stopped before this was worked out." if stopped else "Working this out…")
        )
        contents = screen.regions(session, self.panels, panel or waiting, self._busy())
        with page.hold_sync():
            for region, content in contents.items():
                setattr(page, region, content)
        try:
            with time_slice(seconds):
                page.plot = screen.plot(session, self.panels)
        except Paused:
            page.plot = waiting.html
            if not self._pending and not stopped:
                self._pending = Pending(None, seconds * GROWTH)
                page.story = screen.header.story(session, self._busy(), "files" in self.panels)

    def _busy(self) -> Markup | None:
        if not self._pending:
            return None
        self._ticket += 1
        notice = h("span.busy", "Counting…", role="progressbar")
        return joined(notice, button("Stop", self.stop), timer(30, self.resume, self._ticket))


def _with_more_budget(session: Session, deed: Deed) -> Any:
    session.work = session.mec.with_budget(10 * session.mec.budget)
    return deed(session)
