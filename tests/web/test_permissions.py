"""Every route against every kind of visitor. A new route fails here until it is given an audience and an outcome."""

import io
import re
from zipfile import ZipFile

import pytest
from sqlalchemy import select

from gradebook import jobs
from gradebook.authoring.own_problems import add_problem
from gradebook.grades.columns import add_column, enter_points
from gradebook.importing.uploads import UploadKind, keep_upload
from gradebook.people.courses import set_archived
from gradebook.people.staffing import add_staff
from gradebook.tables import Record, Role
from gradebook.teaching import allowances
from gradebook.teaching.groups import limit_colleague
from gradebook.teaching.marking_rules import MarkingRules, set_marking_rules
from grader.rules import Rules
from tests.support.answering import attach_and_query
from tests.support.courses import RIGHT, ROSTER, TABLE, SampleCourse, new_staff
from variants.problem_files.loading import load_problem

# The TA is limited to the student's group, and the other TA to another.
THEIR_STAFF = {"ta", "instructor"}
STAFF = {*THEIR_STAFF, "ta of another group"}
VISITORS = {*STAFF, "anonymous", "student", "classmate", "other instructor", "other student"}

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
    "acceptance": THEIR_STAFF,
    "allowances": {"instructor"},
    "assigning": {"instructor"},
    "assignments": {"instructor"},
    "attachments": {"student"},
    "attachments.reviewed_file": THEIR_STAFF,
    "columns": STAFF,
    "course_lms": STAFF,
    "courses.calendar": STAFF,
    "courses": {"instructor"},
    "courses.index": {*STAFF, "other instructor"},
    "courses.new": {"instructor", "other instructor"},
    "courses.show": STAFF,
    "desk": STAFF,
    "desk.sheet": THEIR_STAFF,
    "ending": {"instructor"},
    "gallery": STAFF,
    "grades": STAFF,
    "grades.excuse": {"instructor"},
    "grades.student": THEIR_STAFF,
    "groups": {"instructor"},
    "insights": STAFF,
    "jobs": {"instructor"},  # who asked for it
    "lms": STAFF,
    "log": STAFF,
    "language": VISITORS,
    "marking_rules": {"instructor"},
    "marks_by_hand": THEIR_STAFF,
    "paper": THEIR_STAFF,
    "paper_table": STAFF,
    "own_defence": {"student"},
    "own_problems": {"instructor"},
    "own_schemes": {"instructor"},
    "problem_file": {"instructor"},
    "problem_settings": {"instructor"},
    "profile_tables": {"instructor"},
    "parts": {"instructor"},
    "people": {"instructor"},
    "people.roster": STAFF,
    "practice": {"student"},
    "queries": THEIR_STAFF,
    "queries.index": STAFF,
    "regrades": {"instructor"},
    "reports": STAFF,
    "review": THEIR_STAFF,
    "review.assignment": STAFF,
    "scheme": {"instructor"},
    "sitting": {"student"},
    "supervising": STAFF,
    "supervising.accept": THEIR_STAFF,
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
# What each route does with an empty form: its status, and where it redirects. The fixture's records have these ids.
REFUSED, SHOWN, CONFLICT = (422, None), (200, None), (409, None)
ASSIGNMENT, ATTEMPT, JOB = "/assignments/1", "/review/1/attempts/1", "/jobs/N"
DESK, OWN_TERM = f"{ASSIGNMENT}/desk", "/courses/1/gradebook/students/1"
EMPTY_FORM = {
    "acceptance.decide": REFUSED,
    "acceptance.defence": REFUSED,
    "acceptance.give": (303, "/review/1/defence"),
    "acceptance.take_back": (302, "/review/1"),
    "accounts.name": (302, "/courses"),
    "accounts.password": REFUSED,
    "accounts.setup": (302, "/"),
    "accounts.sign_in": REFUSED,
    "accounts.sign_out": (302, "/sign-in"),
    "accounts.sign_out_elsewhere": (302, "/"),
    "allowances.grant": REFUSED,
    "allowances.retake": REFUSED,
    "allowances.revoke": (302, f"{ASSIGNMENT}/extensions"),
    "allowances.take_back": (302, f"{ASSIGNMENT}/extensions"),
    "assigning.save": (302, "/parts/1/rule"),
    "assignments.delete": (302, ASSIGNMENT),
    "assignments.issue": (302, ASSIGNMENT),
    "assignments.make_handouts": (302, JOB),
    "assignments.release": (302, ASSIGNMENT),
    "assignments.restore": (302, ASSIGNMENT),
    "assignments.settings": (302, ASSIGNMENT),
    "assignments.withdraw": (302, ASSIGNMENT),
    "attachments.attach": REFUSED,
    "attachments.remove": REFUSED,
    "columns.enter": (302, "/columns/1?page=1"),
    "columns.upload": REFUSED,
    "course_lms.fill": REFUSED,
    "courses.new": REFUSED,
    "courses.settings": (302, "/courses/1"),
    "desk.rubric": (302, DESK),
    "desk.sheet": REFUSED,
    "desk.take_next": (303, DESK),
    "ending.archive": (302, "/courses/1/settings"),
    "ending.copy": (302, "/courses/3"),
    "ending.delete": REFUSED,
    "ending.erase": REFUSED,
    "grades.excuse": (302, OWN_TERM),
    "groups.of_assignment": (302, ASSIGNMENT),
    "groups.of_colleague": REFUSED,
    "language.choose": (303, "/"),
    "lms.fill": REFUSED,
    "marking_rules.edit": (302, ASSIGNMENT),
    "marks_by_hand.drawing": REFUSED,
    "marks_by_hand.settle": (302, ATTEMPT),
    "marks_by_hand.step": REFUSED,
    "marks_by_hand.take_back_grant": (303, ATTEMPT),
    "marks_by_hand.total": REFUSED,
    "own_defence.answer": REFUSED,
    "own_problems.add": REFUSED,
    "own_problems.delete": (302, "/courses/1/problems"),
    "own_schemes.edit": SHOWN,
    "own_schemes.figure": SHOWN,
    "own_schemes.index": (302, "/edit/problem/1/schemes"),
    "paper.choose_reading": SHOWN,
    "paper.enter_sheet": REFUSED,
    "paper.preview": SHOWN,
    "paper.withdraw": REFUSED,
    "paper_table.enter": REFUSED,
    "parts.add": REFUSED,
    "parts.move": (302, ASSIGNMENT),
    "parts.new_assignment": REFUSED,
    "parts.points": (302, ASSIGNMENT),
    "parts.remove": (302, ASSIGNMENT),
    "people.add_student": REFUSED,
    "people.correct_student": (302, "/students/1"),
    "people.mark_left": (302, "/students/1"),
    "people.replace_link": (302, "/students/1"),
    "people.take_back": (302, "/students/1"),
    "people.upload_roster": REFUSED,
    "practice.begin": REFUSED,
    "practice.check": REFUSED,
    "practice.preview": REFUSED,
    "problem_file.picture": REFUSED,
    "profile_tables.edit": REFUSED,
    "problem_file.text": SHOWN,
    "problem_settings.edit": REFUSED,
    "problem_settings.signs": REFUSED,
    "queries.reply": REFUSED,
    "regrades.apply": (302, JOB),
    "regrades.by_present_rules": (302, ASSIGNMENT),
    "regrades.correct_formula": REFUSED,
    "regrades.correct_row": REFUSED,
    "regrades.correct_text": REFUSED,
    "regrades.preview": (302, JOB),
    "regrades.undo": (302, "/regrades/1"),
    "reports.make_feedback_sheets": (302, JOB),
    "review.grant": (303, ATTEMPT),
    "review.retry": (303, "/review/1"),
    "roster_preview.submit": (302, "/imports/rosters/2"),
    "scheme.add_column": REFUSED,
    "scheme.delete_column": (302, "/columns/1/settings"),
    "scheme.edit": (302, "/courses/1/gradebook/scheme"),
    "scheme.edit_column": (302, "/columns/1"),
    "sitting.finish": (303, "/work"),
    "sitting.start": (303, "/work/1"),
    "staffing.add": REFUSED,
    "staffing.invite_again": (302, "/courses/1/staff"),
    "staffing.remove": (302, "/courses/1/staff"),
    "staffing.rename": (302, "/courses/1/staff"),
    "student.choose_reading": SHOWN,
    "student.discard": (303, "/work/1"),
    "student.preview": SHOWN,
    "student.query": REFUSED,
    "student.save_draft": REFUSED,
    "student.submit": REFUSED,
    "supervising.accept": (302, f"{ASSIGNMENT}/test"),
    "supervising.index": REFUSED,
    "supervising.make_papers": (302, JOB),
    "table_preview.submit": (302, "/imports/tables/1"),
    "unsent.accept": (303, f"{ASSIGNMENT}/drafts"),
}
EMPTY_FORM_WHEN_ARCHIVED = EMPTY_FORM | {
    "acceptance.give": (302, "/review/1"),
    "columns.enter": REFUSED,
    "desk.rubric": REFUSED,
    "desk.take_next": (302, DESK),
    "grades.excuse": REFUSED,
    "groups.of_assignment": REFUSED,
    "own_defence.answer": CONFLICT,
    "parts.points": REFUSED,
    "scheme.edit": REFUSED,
    "scheme.edit_column": REFUSED,
    "sitting.finish": CONFLICT,
    "sitting.start": CONFLICT,
    "allowances.revoke": REFUSED,
    "assigning.save": REFUSED,
    "assignments.release": REFUSED,
    "assignments.settings": REFUSED,
    "attachments.attach": CONFLICT,
    "attachments.remove": CONFLICT,
    "courses.settings": REFUSED,
    "marks_by_hand.take_back_grant": (302, ATTEMPT),
    "own_problems.delete": REFUSED,
    "people.correct_student": REFUSED,
    "practice.begin": CONFLICT,
    "practice.check": CONFLICT,
    "practice.preview": CONFLICT,
    "review.grant": (302, ATTEMPT),
    "roster_preview.submit": REFUSED,
    "staffing.rename": REFUSED,
    "student.choose_reading": CONFLICT,
    "student.discard": CONFLICT,
    "student.query": CONFLICT,
    "student.save_draft": CONFLICT,
    "table_preview.submit": REFUSED,
}


def extra_attempt(course):
    allowances.grant(*course.as_instructor, course.assignment.id, allowances.Whom(group_name="B"), None, 1)
    return allowances.allowances_of(*course.as_instructor, course.assignment.id)[0][0].id


def finished_job(course):
    job_id = jobs.create_job(
        *course.as_instructor, course.assignment.id, "handouts", {}, title="", language="en"
    )
    jobs.finish_job(course.database, jobs.claim_job(course.database, job_id), jobs.JobFile(b"", "empty.csv"))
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
    with_a_table = load_problem(work.variant.problem.source + '\n[tables.beams]\nfrom = "ipe"\n', "own")
    column_id = add_column(*course.as_instructor, course.id, "Exam", 40)
    enter_points(*course.as_instructor, column_id, {work.student.id: 30})
    values = {
        "column_id": column_id,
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
        "edited_id": add_problem(course.database, course.instructor.id, course.id, with_a_table),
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

    staff["ta of another group"] = stranger = new_staff(database, "second-ta")
    add_staff(*course.as_instructor, course.id, "", stranger.login, Role.TA)
    for ta, group in ((course.ta, "A"), (stranger, "B")):
        limit_colleague(*course.as_instructor, course.id, ta.id, [group])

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


def post_empty_form(app, visitor, url, outcomes):
    """Checks the reply, and returns the page that it leads to."""
    page = visitor.post(url, follow_redirects=False)
    landing = page.headers.get("Location")
    endpoint, _ = app.url_map.bind("").match(url, "POST")
    assert (page.status, landing and re.sub(r"^/jobs/\d+$", JOB, landing)) == outcomes[endpoint], url
    if landing:
        page = visitor.get(landing)
        assert page.status == 200, url
    return page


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
def test_the_audience_gets_in_and_an_empty_form_breaks_nothing(app, requests, arrive, who):
    reader = arrive(who)
    for method, url, audience in requests:
        if who in audience:
            if method == "GET":
                assert (page := reader.get(url)).status == 200, url
            else:
                page = post_empty_form(app, arrive(who), url, EMPTY_FORM)  # which may sign out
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
def test_an_archived_course_can_be_read_but_not_changed(app, database, course, requests, arrive, who):
    def contents():
        return everything_in(database, "jobs")

    set_archived(*course.as_instructor, course.id, True)
    visitor, before = arrive(who), contents()
    for method, url, audience in requests:
        if who in audience and not url.endswith(
            ("/archive", "/copy", f"/staff/{course.ta.id}/remove", "/sign-out", "/sign-out/elsewhere")
        ):
            if method == "GET":
                assert visitor.get(url).status == 200, url
            else:
                post_empty_form(app, visitor, url, EMPTY_FORM_WHEN_ARCHIVED)
                assert contents() == before, url


def test_no_page_or_file_names_a_student_to_a_ta_of_another_group(course, requests, arrive):
    def naming(who):
        reader, found = arrive(who), set()
        urls = {
            url for method, url, audience in requests if method == "GET" and "ta of another group" in audience
        }
        for url in urls | {url.replace(".xlsx", each) for url in urls for each in (".csv", ".pdf")}:
            for address in (url, f"{url}?group=A&search=007&student=007"):
                page = reader.get(address)
                is_workbook = page.content.startswith(b"PK")
                text = (
                    ZipFile(io.BytesIO(page.content)).read("xl/sharedStrings.xml")
                    if is_workbook
                    else page.content
                )
                if "Sam Sample" in page.text + text.decode(errors="replace"):
                    found.add(url)
        return found

    seen_by_own_ta = naming("ta")
    assert {
        "/courses/1/gradebook.pdf",
        "/assignments/1/report.xlsx",
        "/courses/1/log",
        "/columns/1",
    } < seen_by_own_ta
    assert naming("ta of another group") == set()


def test_no_get_changes_anything(database, requests, instructor, student):
    before = everything_in(database)
    for _, url, _ in requests:
        assert max(instructor.get(url).status, student.get(url).status) < 500
    assert everything_in(database) == before
