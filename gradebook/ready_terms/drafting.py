"""Makes a plan's assignments, as drafts. They are all stored in one transaction, or none is."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from sqlalchemy import select
from sqlalchemy.orm import Session

from gradebook import audit
from gradebook.database import Database
from gradebook.people.courses import CourseSettings, add_own_course, open_course
from gradebook.people.students import locked_course
from gradebook.ready_terms.scheduling import TermDays, schedule
from gradebook.tables import Assignment, Course
from gradebook.teaching.assignments import DEFAULT_ATTEMPTS
from gradebook.teaching.parts import new_part
from grader.messages import Message, Refusal
from grader.solving import Variant
from sheets.translation import translated, use_language
from variants.catalogue import built_in_problem
from variants.catalogue.plans import Plan, plans
from variants.sampling import draw_variants, new_seed

# Enough to look at. The class's are drawn when it is issued, which keeps this quick.
SAMPLES = 3
Drawn = Mapping[str, tuple[Sequence[Variant], str]]  # by problem: its variants and their seed


@dataclass(frozen=True)
class PlanChoice:
    plan: Plan
    days: Sequence[TermDays]


def create_planned_course(
    database: Database, account_id: int, settings: CourseSettings, choice: PlanChoice
) -> Course:
    drawn = _drawn(choice)
    with database.writing() as session:
        course = add_own_course(session, account_id, settings)
        _add_drafts(session, account_id, course, choice, drawn)
        return course


def take_plan(database: Database, account_id: int, course_id: int, choice: PlanChoice) -> None:
    """For a course that has no assignments."""
    open_course(database, account_id, course_id, instructor=True)
    drawn = _drawn(choice)
    with database.writing() as session:
        course = locked_course(session, account_id, course_id)
        if session.scalar(select(Assignment.id).filter_by(course_id=course_id).limit(1)):
            raise Refusal("Only a course that has no assignments can start from a plan.")
        _add_drafts(session, account_id, course, choice, drawn)


def later_terms(course: Course) -> set[str]:
    """The categories that plans give to the assignments of every term but the first."""
    with use_language(course.language):
        return {translated(term.title) for plan in plans().values() for term in plan.terms[1:]}


def _drawn(choice: PlanChoice) -> Drawn:
    """It takes seconds, so it goes before the transaction, and after a look at the dates."""
    schedule(choice.plan, choice.days, "UTC")
    seeds = {id: new_seed() for each in choice.plan.assignments for id in each.problems}
    return {id: (draw_variants(built_in_problem(id), SAMPLES, seed), seed) for id, seed in seeds.items()}


def _add_drafts(session: Session, account_id: int, course: Course, choice: PlanChoice, drawn: Drawn) -> None:
    for term, planned, dates in schedule(choice.plan, choice.days, course.time_zone):
        with use_language(course.language):
            title, category = translated(planned.title), translated(term.title)
        assignment = Assignment(
            course=course,
            title=title,
            attempt_limit=DEFAULT_ATTEMPTS,
            weight=planned.weight,
            category=category,
            **dates._asdict(),
        )
        assignment.signs = course.signs
        for id in planned.problems:
            new_part(session, assignment, *drawn[id])
    what = Message("Made drafts from the plan “{title}”.", title=Message.verbatim(choice.plan.title))
    audit.record(session, account_id, course, what)
