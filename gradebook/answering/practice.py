"""Practice on variants that nobody is issued. Nothing here reaches a score."""

from collections.abc import Mapping
from dataclasses import dataclass

from gradebook.answering.submitting import UnreadableAnswers
from gradebook.answering.taken_variants import is_like_taken, taken_variants
from gradebook.database import Database
from gradebook.records.grading_snapshot import check_variant
from gradebook.records.loading import lock_work
from gradebook.records.stored import problem_of, variant_of
from gradebook.records.student_problem import StudentProblem
from gradebook.tables import Part, PracticeVariant, TableRow
from grader.marking import Marks, key_for, mark
from grader.messages import Message, Refusal
from grader.reading.answers import read_sheet, typed_in, unreadable
from grader.solving import Solution, Variant
from variants.sampling import draw_unlike, key_as_drawn, new_seed
from variants.vetting.likeness import Crowd


class NewerPractice(Refusal):
    def __init__(self) -> None:
        super().__init__(
            Message("You began this practice variant since that page was opened, so it is kept.")
        )


@dataclass(frozen=True)
class Practice:
    number: int
    variant: Variant
    typed: Mapping[str, str]
    language: str

    def marked(self) -> tuple[Marks, Solution]:
        sheet = read_sheet(self.variant.layout, self.typed, self.language)
        marks = mark(self.variant, sheet)
        return marks, key_for(self.variant, sheet, marks.convention)


def offers_practice(work: StudentProblem) -> bool:
    is_shut = work.is_early or work.awaits_test_close or work.assignment.course.archived_at
    return work.assignment.allows_practice and not is_shut


def current_practice(database: Database, work: StudentProblem) -> Practice | None:
    """For a work that its student has opened, as are the functions below."""
    if not offers_practice(work):
        return None
    with database.reading() as session:
        stored = session.get(PracticeVariant, work.id)
        if stored is None:
            return None
        part = session.get_one(Part, work.part_id)
        variant = variant_of(part, TableRow(label=str(stored.number), givens=stored.givens))
        try:
            check_variant(variant)
        except Refusal:
            return None  # a regrade has changed the problem since
        # The table may have grown or been corrected since.
        if stored.table_version != part.table_version and is_like_taken(session, part, variant):
            return None
        return Practice(stored.number, variant, stored.typed, stored.language)


def begin_practice(database: Database, work: StudentProblem, replaces: int | None = None) -> None:
    """`replaces` is the number of the variant that the page showed, or 0 if it showed none."""
    if not offers_practice(work):
        raise Refusal("This assignment offers no practice.")
    with database.reading() as session:
        earlier = session.get(PracticeVariant, work.id)
    previous = current_practice(database, work)
    if previous and replaces not in (None, previous.number):
        raise NewerPractice
    last = Crowd(work.variant.problem)
    try:
        if previous:
            last.add(key_as_drawn(previous.variant))
        with database.reading() as session:
            part = session.get_one(Part, work.part_id)
            with taken_variants(session, part) as taken:
                drawn = draw_unlike(problem_of(part), new_seed(), taken, last)
    except Refusal:
        # The cause is for instructors: it may name the variant that a draw resembled.
        raise Refusal(
            "No practice variant can be made: this problem has no ranges of givens to draw from, "
            "or too few that differ from the class's variants. Tell your instructor."
        ) from None
    with database.writing() as session:
        lock_work(session, work.id)
        stored = session.get(PracticeVariant, work.id) or PracticeVariant(issued_variant_id=work.id, number=0)
        if stored.number != (earlier.number if earlier else 0):
            raise NewerPractice
        stored.number += 1
        stored.givens, stored.table_version = dict(drawn.givens), part.table_version
        stored.typed, stored.language = {}, work.assignment.course.language
        session.add(stored)


def answer_practice(
    database: Database, work: StudentProblem, number: int | None, form: Mapping[str, str], language: str
) -> None:
    replaced = Refusal("That practice variant has been replaced, so your answers were not checked.")
    practice = current_practice(database, work)
    if practice is None or practice.number != number:
        raise replaced
    layout = practice.variant.layout
    typed = typed_in(form, layout.asked)
    with database.writing() as session:
        stored = session.get(PracticeVariant, work.id, with_for_update=True)
        if stored is None or stored.number != number:
            raise replaced
        stored.typed, stored.language = typed, language
    if causes := unreadable(read_sheet(layout, typed, language)):
        raise UnreadableAnswers(causes)
