"""What a page shows of a variant that is checked at once: a student's practice, or an instructor's trial."""

from collections.abc import Sequence

from gradebook.answering.practice import Practice
from grader.messages import Message
from sheets.feedback import answer_rows, score_text
from sheets.solution import worked_solution
from sheets.statement import statement_of
from web.forms.answers import answer_form


def exercise(current: Practice, faults: Sequence[Message], with_solution: bool) -> dict[str, object]:
    """The values for practice/exercise.html."""
    marks, key = current.marked()
    is_marked = any(current.typed.values()) and not faults
    rows = answer_rows(current.variant, current.typed, current.language, marks if is_marked else None, None)
    return {
        "number": current.number,
        "faults": faults,
        "statement": statement_of(current.variant),
        "form": answer_form(current.variant, current.typed, rows, current.typed),
        "score": score_text(marks) if is_marked else "",
        "solution": worked_solution(key, rows) if with_solution else None,
    }
