"""The demo's course, made through the same use cases as a real one. All its people are made up."""

import random
from pathlib import Path

from gradebook import accounts, assignments, courses, staffing, students, submitting
from gradebook.database import Database
from gradebook.marking_jobs import mark_submission
from gradebook.tables import Role
from gradebook.work import Work
from grader.conventions import NAMED_CONVENTIONS, SignRule
from grader.messages import Message, Refusal
from grader.solving import solve
from sheets.text import value_text
from variants.catalogue import built_in_problem
from variants.tables.roster import read_roster
from variants.tables.variant_table import read_variant_table
from web.service import DemoDoors

FOLDER = Path(__file__).parent
INSTRUCTOR, TA = "demo-instructor", "demo-ta"


def demo_doors(database: Database) -> DemoDoors:
    """Creates the course unless an earlier start did."""
    with database.writing() as session:
        instructor, ta = accounts.find_account(session, INSTRUCTOR), accounts.find_account(session, TA)
        if instructor is None:
            if not accounts.nobody_has_a_password(session):
                raise Refusal(
                    Message("This data belongs to a real service. Give the demo a folder of its own.")
                )
            # Neither has a password, so under `serve` nobody can sign in as them.
            instructor = accounts.new_account(session, "Demo Instructor", INSTRUCTOR)
            instructor.may_create_courses = True
        ta = ta or accounts.new_account(session, "Demo Assistant", TA)
    course_id = _ready_course(database, instructor.id) or _create_course(database, instructor.id)
    student = students.students_of(database, instructor.id, course_id)[0]
    return DemoDoors(database.secret("demo_token"), instructor.id, ta.id, student.id)


def _ready_course(database: Database, instructor_id: int) -> int | None:
    """A first start that was interrupted may have left none, or half of one."""
    for member in reversed(courses.courses_of(database, instructor_id)):
        if any(
            each.issued_at for each in assignments.assignments_of(database, instructor_id, member.course_id)
        ):
            return member.course_id
    return None


def _create_course(database: Database, instructor_id: int) -> int:
    course = courses.create_course(
        database, instructor_id, courses.CourseSettings("Strength of Materials (demo)")
    )
    staffing.add_staff(database, instructor_id, course.id, "", TA, Role.TA)
    roster = read_roster((FOLDER / "roster.csv").read_bytes(), "roster.csv")
    students.enrol(database, instructor_id, course.id, roster.entries)

    problem = built_in_problem("shaft-design")
    table = read_variant_table((FOLDER / "variants.csv").read_bytes(), "variants.csv", problem, SignRule())
    assignment = assignments.create_assignment(
        database,
        instructor_id,
        course.id,
        "Homework 3: torsion",
        assignments.DEFAULT_ATTEMPTS,
        table.variants,
    )
    assignments.issue(database, instructor_id, assignment.id)

    chance = random.Random(3)
    for classmate in students.students_of(database, instructor_id, course.id)[1:-2]:
        for work in submitting.own_work(database, classmate.id):
            slips = chance.choice((0, 0, 1, 2, 4, 7))
            for count in (slips, slips // 3) if slips > 2 else (slips,):
                receipt = submitting.submit(
                    database, classmate.id, work.id, _answers(work, count, chance), "en"
                )
                mark_submission(database, receipt.submission_id)
    return course.id


def _answers(work: Work, slips: int, chance: random.Random) -> dict[str, str]:
    key = solve(work.variant, chance.choice(list(NAMED_CONVENTIONS.values()))).answers
    typed = {id: value_text(value) for id, value in key.items()}
    for id in chance.sample(list(key), min(slips, len(key) - 1)):
        value = key[id]
        typed[id] = value_text(value * chance.choice((-1, 10, 1.3))) if isinstance(value, float) else ""
    return typed
