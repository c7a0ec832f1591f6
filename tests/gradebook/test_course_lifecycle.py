"""Copying and archiving a course, and a student's personal data."""

import io
import json
import zipfile

import pytest
from sqlalchemy import Integer, select

from gradebook import jobs
from gradebook.access import Archived
from gradebook.answering.unsent import accept_drafts
from gradebook.course_lifecycle import copying, personal_data
from gradebook.grades.columns import add_column, enter_points
from gradebook.grades.excusals import set_excused
from gradebook.lti.passback import queue_changed_scores
from gradebook.lti.settling import settle
from gradebook.people import courses, students
from gradebook.people.courses import set_archived
from gradebook.regrading import applying, correcting_rows
from gradebook.tables import (
    Draft,
    HandPick,
    ManualMark,
    OwnProblem,
    Part,
    PracticeVariant,
    Record,
    Regrade,
    Upload,
    now,
)
from gradebook.tables.acceptance import Decision as Decision
from gradebook.tables.acceptance import Defence as Defence
from gradebook.tables.desk import DeskClaim as DeskClaim
from gradebook.teaching import allowances, assignments, parts
from grader.messages import Refusal
from tests.support.answering import attach_and_query, change_assignment, picture
from tests.support.clicks.outside import link_directly, registered
from tests.support.courses import ONE_SLIP, RIGHT, ROSTER
from tests.support.retakes import give_retake
from variants.catalogue import built_in_problem
from variants.sampling import draw_variants


def everything(database):
    with database.reading() as session:
        return {
            table: session.execute(select(table)).mappings().all() for table in Record.metadata.sorted_tables
        }


def rows_of(course, student_id):
    with course.database.reading() as session:
        about = personal_data.rows_about(student_id).items()
        return {table.name: session.execute(select(table).where(own)).all() for table, own in about}


@pytest.fixture
def sam(course, lms):
    """The first student, with a row in every table that can refer to one."""
    staff, assignment_id, work = course.as_instructor, course.assignment.id, course.work()
    course.submit(RIGHT)
    course.submit(RIGHT, student=2)
    attach_and_query(course)
    settle(
        *staff, link_directly(course, registered(course.database, course.instructor, lms))[1], work.student.id
    )
    queue_changed_scores(course.database)
    regrade = correcting_rows.propose_row(*staff, work.part_id, "1", {"M1": "3.2"}, "en")
    applying.preview_regrade(*staff, regrade.id)
    with course.database.reading() as session:
        previewed = session.get(Regrade, regrade.id).previewed_at.isoformat()
    applying.apply_regrade(*staff, regrade.id, True, previewed)
    course.submit(ONE_SLIP, marked=False)
    allowances.grant(*staff, assignment_id, allowances.Whom(work.student.id), None, 1)
    give_retake(*staff, assignment_id, allowances.Whom(work.student.id))
    job_id = jobs.create_job(*staff, assignment_id, "handouts", {}, title="", language="en")
    jobs.finish_job(
        course.database, jobs.claim_job(course.database, job_id), jobs.JobFile(ROSTER, "list.csv")
    )
    column_id = add_column(*staff, course.id, "Exam", 40)
    enter_points(*staff, column_id, {work.student.id: 30})
    set_excused(*staff, work.student.id, [f"c{column_id}"])
    own = {"issued_variant_id": work.id, "typed": {}, "language": "en"}
    with course.database.writing() as session:
        session.add_all(
            [
                Draft(**own, saved_at=now(), stamp="", is_unsent=True),
                PracticeVariant(**own, number=1, givens={}, table_version=""),
                Defence(**own, account_id=course.ta.id, givens={}, steps=[]),
                Decision(
                    assignment_id=assignment_id,
                    student_id=work.student.id,
                    stage="accepted",
                    comment="Good, Sam Sample",
                ),
                DeskClaim(issued_variant_id=work.id, account_id=course.ta.id, until=now()),
                HandPick(part_id=work.part_id, student_id=work.student.id, label="1"),
                ManualMark(
                    issued_variant_id=work.id,
                    kind="total",
                    points=7,
                    reason="Sam Sample was ill",
                    account_id=course.ta.id,
                ),
                Upload(
                    account_id=course.ta.id,
                    course_id=course.id,
                    kind="roster",
                    file_name="",
                    content=ROSTER,
                    choices={},
                ),
            ]
        )
    assert [name for name, rows in rows_of(course, work.student.id).items() if not rows] == []
    return work.student


def test_erasing_leaves_nothing_that_refers_to_or_names_the_student(course, sam):
    other = course.students[2]
    others_rows = rows_of(course, other.id)
    with pytest.raises(Refusal, match="nothing was erased"):
        personal_data.erase_student(*course.as_instructor, sam.id, other.code)
    set_archived(*course.as_instructor, course.id, True)
    personal_data.erase_student(*course.as_instructor, sam.id, sam.code)

    left = everything(course.database)
    for table, rows in left.items():
        for trace in (sam.name, sam.link_token, f"'{sam.code}'"):
            assert trace not in repr([dict(row) for row in rows]), table.name
        for column in table.columns:
            assert column.foreign_keys or not (
                column.name.endswith("_id") and isinstance(column.type, Integer)
            ), column
            for key in column.foreign_keys:
                targets = {row[key.column.name] for row in left[key.column.table]}
                assert {row[column.name] for row in rows} <= targets | {None}, column
    assert [each.code for each in course.students] == ["008", "009"]
    assert rows_of(course, other.id) == others_rows


def test_no_draft_is_accepted_into_an_archive(course, sam):
    set_archived(*course.as_instructor, course.id, True)
    with pytest.raises(Archived):
        accept_drafts(*course.as_instructor, course.assignment.id, [rows_of(course, sam.id)["drafts"][0].id])


def test_an_export_holds_the_students_own_data_and_no_secret(course, sam):
    archive = zipfile.ZipFile(io.BytesIO(personal_data.export_student(*course.as_instructor, sam.id)[1]))
    text = archive.read("student.json").decode()
    records = json.loads(text)["records"]
    assert [each["typed"] for each in records["submissions"]] == [RIGHT, ONE_SLIP]
    assert [each["points"] for each in json.loads(text)["scores"]] == [7, None]
    assert archive.read(records["attachments"][0]["content"])[:4] == picture()[:4]
    assert sam.name in text and sam.link_token not in text and course.students[2].name not in text


def test_a_copy_has_the_teaching_but_no_students_work_or_dates(course):
    staff, problem = course.as_instructor, built_in_problem("shaft-design")
    assignments.create_assignment(*staff, course.id, "Drawn", 2, draw_variants(problem, 3, "seed"), "seed")
    change_assignment(course, due_at=now(), opens_at=now(), tolerance=0.03, late_penalty=0.2)
    course.release()
    with course.database.writing() as session:
        session.add(OwnProblem(course_id=course.id, definition=problem.source))
    set_archived(*staff, course.id, True)
    copy = copying.copy_course(*staff, course.id, "Next year")

    drawn, homework = assignments.assignments_of(*staff, copy.id)
    assert (homework.title, homework.tolerance, homework.late_penalty, drawn.attempt_limit) == (
        "Homework",
        0.03,
        0.2,
        2,
    )
    assert not any(
        (
            copy.archived_at,
            homework.issued_at,
            homework.due_at,
            homework.opens_at,
            homework.solutions_released_at,
        )
    )
    assert students.students_of(*staff, copy.id) == []
    assert courses.open_course(course.database, course.ta.id, copy.id).role == "ta"
    with course.database.reading() as session:
        all_parts = session.scalars(select(Part).order_by(Part.id)).all()
        tables = [[row.givens for row in parts.rows_of(session, part)] for part in all_parts]
        assert session.scalar(select(OwnProblem.definition).filter_by(course_id=copy.id)) == problem.source
    assert tables[2] == tables[0] and len(tables[3]) == 3 and not any(row in tables[1] for row in tables[3])
    assert all_parts[3].seed not in (None, "seed") and all_parts[2].shuffle_seed != all_parts[0].shuffle_seed


def test_an_archive_refuses_changes_until_it_is_reopened(course):
    set_archived(*course.as_instructor, course.id, True)
    with pytest.raises(Archived):
        course.new_assignment("More")
    with pytest.raises(Refusal, match="course is over"):
        course.submit(RIGHT)
    set_archived(*course.as_instructor, course.id, False)
    course.submit(RIGHT)
    assert course.work().points == 20
