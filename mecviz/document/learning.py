"""From measurements to the document of their class."""

from pathlib import PurePath

from mecviz.core.data.learning import Learning
from mecviz.core.known import KnownClass
from mecviz.core.questions.answers import learned_from
from mecviz.document.document import Document, Learned, Reading


def learned_document(learning: Learning) -> Document:
    """Run the search, which may pause, and give its class with the data. No DAG of it is the truth.

    `reading.cautions` holds what the user must be told: columns left out, groups pooled, rows dropped.
    """
    data, learned = learning.data, Learned(learning.sample.rows, learning.greedy)
    cpdag = learning.result()
    return Document(
        KnownClass(cpdag),
        title=PurePath(data.name).stem,
        note=" ".join([learned_from(learned.rows, learned.greedy), *data.changes]),
        reading=Reading("measurements", (*data.notes, *learning.cautions())),
        learned=learned,
        data=data,
    )
