"""The demo's course, made through the same use cases as a real one. All its people are made up."""

from pathlib import Path

from gradebook.database import Database
from gradebook.people import accounts, courses, staffing, students
from gradebook.tables import Role
from gradebook.teaching import assignments
from grader.messages import Refusal
from twistmark.demo_course.term import ISSUED, DemoTerm
from variants.importing.rosters.reading import read_roster
from web.service import DemoDoors

FOLDER = Path(__file__).parent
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
        if sum(each.issued_at is not None for each in listed) >= ISSUED:
            return member.course_id
    return None


def _create_course(database: Database, instructor_id: int) -> int:
    course = courses.create_course(
        database, instructor_id, courses.CourseSettings("Strength of Materials (demo)")
    )
    staffing.add_staff(database, instructor_id, course.id, "", TA, Role.TA)
    roster = read_roster((FOLDER / "roster.csv").read_bytes(), "roster.csv")
    students.enrol(database, instructor_id, course.id, roster.entries)
    DemoTerm(database, instructor_id, course.id).play()
    return course.id
