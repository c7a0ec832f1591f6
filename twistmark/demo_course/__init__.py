"""The demo's course, made through the same use cases as a real one. All its people are made up."""

from pathlib import Path

from gradebook.database import Database
from gradebook.people import accounts, courses, staffing, students
from gradebook.tables import Role
from gradebook.teaching import assignments, issuing, parts, releasing
from grader.messages import Refusal
from grader.topics import TopicSettings
from twistmark.demo_course.classmates import submit_as_a_class
from variants.catalogue import built_in_problem
from variants.importing.rosters.reading import read_roster
from variants.importing.variant_table import read_variant_table
from variants.sampling import draw_variants
from web.service import DemoDoors

FOLDER = Path(__file__).parent
EARLIER_PROBLEMS = ("hollow-shaft-check", "helical-spring", "flange-coupling")
INSTRUCTOR, TA = "demo-instructor", "demo-ta"


def demo_doors(database: Database) -> DemoDoors:
    """Creates the course unless an earlier start did."""
    with database.writing() as session:
        instructor, ta = accounts.find_account(session, INSTRUCTOR), accounts.find_account(session, TA)
        if instructor is None:
            if not accounts.nobody_has_a_password(session):
                raise Refusal("This data belongs to a real service. Give the demo a folder of its own.")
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
        listed = assignments.assignments_of(database, instructor_id, member.course_id)
        if sum(each.issued_at is not None for each in listed) >= 2:
            return member.course_id
    return None


def _create_course(database: Database, instructor_id: int) -> int:
    course = courses.create_course(
        database, instructor_id, courses.CourseSettings("Strength of Materials (demo)")
    )
    staffing.add_staff(database, instructor_id, course.id, "", TA, Role.TA)
    roster = read_roster((FOLDER / "roster.csv").read_bytes(), "roster.csv")
    students.enrol(database, instructor_id, course.id, roster.entries)

    _earlier_homework(database, instructor_id, course.id)
    problem = built_in_problem("shaft-design")
    table = read_variant_table(
        (FOLDER / "variants.csv").read_bytes(), "variants.csv", problem, TopicSettings()
    )
    assignment = assignments.create_assignment(
        database,
        instructor_id,
        course.id,
        "Homework 3: torsion",
        assignments.DEFAULT_ATTEMPTS,
        table.variants,
    )
    issuing.issue(database, instructor_id, assignment.id)
    classmates = students.students_of(database, instructor_id, course.id)[1:-2]
    submit_as_a_class(database, assignment.id, classmates)
    _beam_homework(database, instructor_id, course.id)
    return course.id


def _beam_homework(database: Database, instructor_id: int, course_id: int) -> None:
    """Released, so that the student's link still leads straight to the open form. Practice shows the beam's."""
    title, drawn = "Revision: a steel beam", draw_variants(built_in_problem("supported-beam"), 12, "demo")
    assignment = assignments.create_assignment(
        database, instructor_id, course_id, title, assignments.DEFAULT_ATTEMPTS, drawn, "demo"
    )
    settings = assignments.AssignmentSettings(title, allows_practice=True)
    assignments.update_assignment(database, instructor_id, assignment.id, settings)
    issuing.issue(database, instructor_id, assignment.id)
    submit_as_a_class(database, assignment.id, students.students_of(database, instructor_id, course_id)[1:])
    releasing.release_solutions(database, instructor_id, assignment.id)


def _earlier_homework(database: Database, instructor_id: int, course_id: int) -> None:
    """Several problems on random variants, with solutions released."""
    first, *others = [(draw_variants(built_in_problem(id), 12, "demo"), "demo") for id in EARLIER_PROBLEMS]
    assignment = assignments.create_assignment(
        database,
        instructor_id,
        course_id,
        "Homework 2: tubes, springs and joints",
        assignments.DEFAULT_ATTEMPTS,
        *first,
    )
    for drawn in others:
        parts.add_part(database, instructor_id, assignment.id, *drawn)
    issuing.issue(database, instructor_id, assignment.id)
    submit_as_a_class(database, assignment.id, students.students_of(database, instructor_id, course_id)[1:])
    releasing.release_solutions(database, instructor_id, assignment.id)
