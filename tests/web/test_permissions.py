"""Every route against every kind of visitor. A new route fails here until it is given an audience."""

import pytest
from sqlalchemy import select

from gradebook import jobs
from gradebook.authoring.own_problems import add_problem
from gradebook.ending.archiving import set_archived
from gradebook.importing.uploads import UploadKind, keep_upload
from gradebook.tables import Record
from gradebook.teaching import allowances
from gradebook.teaching.marking_rules import MarkingRules, set_marking_rules
from grader.rules import Rules
from tests.support.answering import attach_and_query
from tests.support.courses import RIGHT, ROSTER, TABLE, SampleCourse

VISITORS = {"anonymous", "student", "classmate", "ta", "instructor", "other instructor", "other student"}
STAFF = {"ta", "instructor"}
# By endpoint, or else by blueprint. Blueprints give the narrowest audience that they have.
AUDIENCES = {
    "static": VISITORS,
    "accounts.home": VISITORS,
    "accounts.sign_in": VISITORS,
    "accounts.sign_out": VISITORS,
    "accounts.sign_out_elsewhere": VISITORS - {"anonymous"},
    "accounts.setup": VISITORS,  # sends everyone away once it is done
    "accounts.invitation": set(),  # needs a token
    "accounts.name": {*STAFF, "other instructor"},
    "accounts.password": {*STAFF, "other instructor"},
    "allowances": {"instructor"},
    "assigning": {"instructor"},
    "assignments": {"instructor"},
    "attachments": {"student"},
    "attachments.reviewed_file": STAFF,
    "courses": {"instructor"},
    "courses.index": {*STAFF, "other instructor"},
    "courses.new": {"instructor", "other instructor"},
    "courses.show": STAFF,
    "ending": {"instructor"},
    "gallery": STAFF,
    "insights": STAFF,
    "jobs": {"instructor"},  # who asked for it
    "lms": STAFF,
    "log": STAFF,
    "language": VISITORS,
    "marking_rules": {"instructor"},
    "marks_by_hand": STAFF,
    "paper": STAFF,
    "paper_table": STAFF,
    "own_problems": {"instructor"},
    "own_schemes": {"instructor"},
    "problem_file": {"instructor"},
    "problem_settings": {"instructor"},
    "parts": {"instructor"},
    "people": {"instructor"},
    "people.roster": STAFF,
    "practice": {"student"},
    "queries": STAFF,
    "regrades": {"instructor"},
    "reports": STAFF,
    "review": STAFF,
    "staffing": {"instructor"},
    "status": VISITORS,
    "status.show": {*STAFF, "other instructor"},
    "roster_preview": {"instructor"},
    "student": {"student"},
    "student.enter": set(),  # needs a token
    "student.home": {"student", "classmate", "other student"},
    "student.landing": {"student", "classmate", "other student"},
    "unsent": {"instructor"},
    "unsent.index": STAFF,
    "table_preview": {"instructor"},
    "variants": STAFF,
}


def extra_attempt(course):
    allowances.grant(*course.as_instructor, course.assignment.id, allowances.Whom(group_name="B"), None, 1)
    return allowances.allowances_of(*course.as_instructor, course.assignment.id)[0][0].id


def finished_job(course):
    job_id = jobs.create_job(
        *course.as_instructor, course.assignment.id, "handouts", {}, title="", language="en"
    )
    jobs.finish_job(course.database, jobs.claim_job(course.database, job_id), jobs.File(b"", "empty.csv"))
    return job_id


def waiting_upload(course, kind, content):
    file, choices = (content, "file.csv"), {"problem": "shaft-design"}
    return keep_upload(*course.as_instructor, course.id, kind, file, choices).id


@pytest.fixture
def requests(app, course):
    """Each route's method, address and audience, with GETs first."""
    course.submit(RIGHT)
    attachment_id, query_id = attach_and_query(course)
    course.release()
    work = course.work()
    values = {
        "course_id": course.id,
        "assignment_id": course.assignment.id,
        "part_id": work.part_id,
        "work_id": work.id,
        "student_id": work.student.id,
        "colleague_id": course.ta.id,
        "job_id": finished_job(course),
        "attachment_id": attachment_id,
        "query_id": query_id,
        "regrade_id": set_marking_rules(
            *course.as_instructor, course.assignment.id, MarkingRules(Rules(0.02))
        ).id,
        "edited": "problem",
        "edited_id": add_problem(course.database, course.instructor.id, course.id, work.variant.problem),
        "allowance_id": extra_attempt(course),
        "table_upload_id": waiting_upload(course, UploadKind.TABLE, TABLE),
        "roster_upload_id": waiting_upload(course, UploadKind.ROSTER, ROSTER),
        "number": 1,
        "token": "not-a-token",
        "extension": "xlsx",
        "problem_id": "shaft-design",
        "filename": "style.css",
    }
    found = []
    for rule in app.url_map.iter_rules():
        audience = AUDIENCES[rule.endpoint if rule.endpoint in AUDIENCES else rule.endpoint.split(".")[0]]
        _, url = rule.build({name: values[name] for name in rule.arguments})
        found += [(method, url, audience) for method in rule.methods - {"HEAD", "OPTIONS"}]
    return sorted(found, key=lambda request: (request[0], request[1].endswith("/delete"), request[1]))


@pytest.fixture
def arrive(visit, database, course):
    other = SampleCourse(database, "other")
    staff = {"ta": course.ta, "instructor": course.instructor, "other instructor": other.instructor}

    def arrive(who):
        if who in staff:
            return visit().sign_in(staff[who])
        students = {"student": course.students[0], "classmate": course.students[1]}
        return visit() if who == "anonymous" else visit().enter(students.get(who, other.students[0]))

    return arrive


def everything_in(database, *but):
    with database.reading() as session:
        tables = [
            table
            for table in Record.metadata.sorted_tables
            if table.name not in ("try_counts", "upkeep_notes", *but)
        ]
        return [session.execute(select(table)).all() for table in tables]


def is_turned_away(page):
    return page.status in (403, 404) or page.headers.get("Location", "").startswith("/sign-in")


@pytest.mark.parametrize("who", sorted(VISITORS))
def test_outsiders_are_turned_away_and_change_nothing(database, requests, arrive, who):
    visitor, before = arrive(who), everything_in(database)
    for method, url, audience in requests:
        if who not in audience:
            page = getattr(visitor, method.lower())(url, follow_redirects=False)
            assert is_turned_away(page), (method, url, page.status)
    assert everything_in(database) == before


@pytest.mark.parametrize("who", sorted(VISITORS))
def test_the_audience_gets_in_and_an_empty_form_breaks_nothing(requests, arrive, who):
    reader = arrive(who)
    for method, url, audience in requests:
        if who in audience:
            page = reader.get(url) if method == "GET" else arrive(who).post(url)  # which may sign out
            assert page.status in ((200,) if method == "GET" else (200, 422)), (method, url)
            assert page.path != "/sign-in" or audience == VISITORS, (method, url)


@pytest.mark.parametrize("who", ["instructor", "student"])
def test_no_post_works_without_this_browsers_csrf_token(database, requests, arrive, who):
    visitor, before = arrive(who), everything_in(database)
    for token in (None, arrive(who).csrf_token):
        for method, url, audience in requests:
            if method == "POST" and who in audience:
                assert visitor.post(url, {"csrf_token": token}).status == 400, url
    assert everything_in(database) == before


@pytest.mark.parametrize("who", ["instructor", "ta", "student"])
def test_an_archived_course_can_be_read_but_not_changed(database, course, requests, arrive, who):
    def contents():
        return everything_in(database, "jobs")

    set_archived(*course.as_instructor, course.id, True)
    visitor, before = arrive(who), contents()
    for method, url, audience in requests:
        if who in audience and not url.endswith(
            ("/archive", "/copy", f"/staff/{course.ta.id}/remove", "/sign-out", "/sign-out/elsewhere")
        ):
            page = getattr(visitor, method.lower())(url)
            assert page.status in ((200,) if method == "GET" else (200, 409, 422)), (method, url)
            assert method == "GET" or contents() == before, url


def test_no_get_changes_anything(database, requests, instructor, student):
    before = everything_in(database)
    for _, url, _ in requests:
        assert max(instructor.get(url).status, student.get(url).status) < 500
    assert everything_in(database) == before
