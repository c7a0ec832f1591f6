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
from gradebook.lti.keys import own_pem
from gradebook.people.courses import set_archived
from gradebook.people.staffing import add_staff
from gradebook.tables import Record, Role
from gradebook.teaching import allowances
from gradebook.teaching.groups import limit_colleague
from gradebook.teaching.marking_rules import MarkingRules, set_marking_rules
from grader.rules import Rules
from tests.support.answering import attach_and_query
from tests.support.clicks.outside import link_directly, registered
from tests.support.courses import RIGHT, ROSTER, TABLE, SampleCourse, new_staff
from tests.support.routes import AUDIENCES, EMPTY_FORM, EMPTY_FORM_WHEN_ARCHIVED, FOR_AN_LMS, JOB, VISITORS
from variants.problem_files.loading import load_problem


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
def sends_mail():
    return True


@pytest.fixture
def requests(app, course, lms):
    """Each route's method, address and audience, with GETs first."""
    course.submit(RIGHT)
    attachment_id, query_id = attach_and_query(course)
    course.release()
    work = course.work()
    with_a_table = load_problem(work.variant.problem.source + '\n[tables.beams]\nfrom = "ipe"\n', "own")
    column_id = add_column(*course.as_instructor, course.id, "Exam", 40)
    enter_points(*course.as_instructor, column_id, {work.student.id: 30})
    platform = registered(course.database, course.instructor, lms)
    link_id, known_id = link_directly(course, platform)
    own_pem(course.database)
    values = {
        "platform_id": platform.id,
        "link_id": link_id,
        "known_id": known_id,
        "what": "link",
        "kind": "beam",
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
    for rule in (each for each in app.url_map.iter_rules() if each.endpoint not in FOR_AN_LMS):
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
        if (
            who in audience
            and not url.startswith("/platforms")
            and not url.endswith(
                ("/archive", "/copy", f"/staff/{course.ta.id}/remove", "/sign-out", "/sign-out/elsewhere")
            )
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
