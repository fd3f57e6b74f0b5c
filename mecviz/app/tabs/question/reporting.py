"""An answer in full sentences: the estimate with its unit, and the paragraph for a paper."""

from contextlib import suppress

from markupsafe import Markup

from mecviz.app.doubt import working
from mecviz.app.runtime.html import action, h, joined, link
from mecviz.app.runtime.session import Session
from mecviz.app.tabs.data import rows
from mecviz.app.tabs.question import measurements
from mecviz.app.tabs.question.cases import in_focus
from mecviz.app.tabs.question.view import QuestionView
from mecviz.core.questions import answers, estimates
from mecviz.core.questions.question import CaseEstimates, Question
from mecviz.document.learned import wording
from mecviz.document.learned.paragraph import paragraph
from mecviz.errors import MecvizError


def estimate(session: Session, question: Question, fit: CaseEstimates | None) -> Markup | None:
    """Word the one estimate, or that of the chosen case, and name what it assumes."""
    document, in_use = session.document, measurements.rows_for_figures(session)
    if not (fit and in_use and any(case.adjust is not None for case in fit.estimates)):
        return h("p.small.faint", estimates.ASSUMPTIONS) if document.learned else None
    case = next(iter(fit.estimates)) if question.identified else in_focus(session, question)
    openings = [
        "In these simulated rows" if in_use.data.simulated else "",
        wording.this_class(document) if document.is_learned else "",
        f"If {answers.condition(case, 3)}" if case and case.arcs else "",
    ]
    opening = ", ".join(
        words[0].lower() + words[1:] if i else words for i, words in enumerate(filter(None, openings))
    )
    words = case and estimates.estimate_sentence(question, case, fit, in_use.data, opening)
    return joined(
        h("p.estimate", words or estimates.unit_sentence(question, in_use.data)),
        h("p.small.faint", estimates.ASSUMPTIONS, " ", estimates.CLASS_AS_GIVEN),
    )


def copy_button(session: Session, question: Question) -> Markup | None:
    """Offer the paragraph where there are real rows to write of. The page copies it within the click."""
    if not (session.document.data or session.document.learned):
        return None
    text = _paragraph(session, question)
    return h("b", link("Copy as a paragraph", show_paragraph, data_clipboard=text))


def on_show(session: Session, question: Question) -> Markup | None:
    """Show what was copied, which can be selected by hand if the browser refused."""
    return h("p.paragraph", _paragraph(session, question)) if QuestionView.of(session).paragraph else None


def _paragraph(session: Session, question: Question) -> str:
    document, doubt = session.document, working.ready(session)

    def written() -> str:
        data, fit, cautions = document.data, None, []
        if data:
            with suppress(MecvizError):  # the table says why there is no estimate
                fit = question.fit(data, question.largest().cases)
            rejection = measurements.rejection(session, (question.x, question.y))
            cautions = [rejection, rows.cautions(session, rows.RowsInUse(data, own=True))]
        return paragraph(document, question, data, fit, doubt, cautions)

    return session.cached_for_knowledge("paragraph", written, (question, document.data, doubt))


@action
def show_paragraph(session: Session) -> None:
    QuestionView.set(session, paragraph=True)
    session.say("The paragraph is shown under Question. If your browser did not copy it, select it there.")
