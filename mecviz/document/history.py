"""Undo and redo."""

from collections.abc import Callable
from typing import NamedTuple

from mecviz.document.document import Document

UNDO_DEPTH = 200


class History(NamedTuple):
    documents: tuple[Document, ...]
    now: int = 0

    @property
    def present(self) -> Document:
        return self.documents[self.now]

    def then(self, document: Document) -> "History":
        past = self.documents[: self.now + 1][-UNDO_DEPTH:]
        return History((*past, document), len(past))

    def can_move(self, by: int) -> bool:
        return 0 <= self.now + by < len(self.documents)

    def moved(self, by: int) -> "History":
        return History(self.documents, self.now + by)

    def amended(self, change: Callable[[Document], Document]) -> "History":
        """For what Undo must not take back: it changes the past and the future too."""
        return History(tuple(map(change, self.documents)), self.now)
