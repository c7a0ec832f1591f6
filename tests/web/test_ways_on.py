"""What staff have done by mistake can be mended, and no page leads nowhere."""

import re
from datetime import UTC, datetime

import pytest

from gradebook.people import staffing
from gradebook.people.courses import set_archived
from gradebook.tables import Role
from gradebook.teaching import allowances
from gradebook.teaching.allowances import Whom
from tests.support.answering import attach_and_query, change_assignment
from tests.support.courses import ONE_SLIP, SampleCourse
from tests.support.retakes import give_retake

DUE = datetime(2090, 1, 3, 23, 59, tzinfo=UTC)


def test_an_assignment_that_nobody_has_begun_is_withdrawn_to_a_draft(instructor, student, course):
    page = instructor.press(f"/assignments/{course.assignment.id}", "Withdraw")
    assert "no assignment yet" in student.get("/work").text
    instructor.press(page, "Issue to 3")
    assert course.work().is_open


def test_a_withdrawn_assignment_is_hidden_and_comes_back_with_its_work(instructor, student, course):
    course.submit(ONE_SLIP)
    work = f"/work/{course.work().id}"
    page = instructor.press(f"/assignments/{course.assignment.id}", "Withdraw")
    assert "Homework" not in student.get("/work").text
    for address in (work, f"{work}/attempts/1", f"{work}/attempts/1/feedback.pdf"):
        assert student.get(address).status == 404
    assert instructor.get(f"/students/{course.students[0].id}/handouts.pdf").status == 404
    instructor.press(page, "Give it back")
    assert "19 of 20" in student.get(work).text


def test_only_a_course_without_students_is_deleted(instructor, course):
    copy = instructor.press(f"/courses/{course.id}/copy", "Copy the course", {"title": "By mistake"}).path
    asked = instructor.get(instructor.get(f"{copy}/settings").link("Delete"))
    assert "its assignments (1)" in asked.text
    assert "By mistake" not in instructor.press(asked, "Delete the course").text
    assert "Archive it instead" in instructor.post(f"/courses/{course.id}/delete").text
    assert len(course.students) == 3


def test_a_colleagues_name_is_corrected_unless_they_work_elsewhere(database, instructor, ta, course):
    staff = f"/courses/{course.id}/staff"
    address = instructor.get(staff).html.select("a[href$=name]")[-1]["href"]
    assert "Tam Sample" in instructor.press(address, "Save", {"name": "Tam Sample"}).text
    other = SampleCourse(database, "other")
    staffing.add_staff(*other.as_instructor, other.id, "", course.ta.login, Role.TA)
    assert "other courses" in instructor.press(address, "Save", {"name": "Wrong Sample"}).text
    ta.press("/name", "Save", {"name": "Tâm Sample"})
    assert "Tâm Sample" in instructor.get(staff).text


def test_a_ta_is_removed_from_an_archived_course(instructor, ta, course):
    set_archived(*course.as_instructor, course.id, True)
    instructor.press(f"/courses/{course.id}/staff", "Remove")
    assert ta.get(f"/courses/{course.id}").status == 404


@pytest.mark.parametrize("who", ["instructor", "ta", "student"])
def test_an_archived_course_offers_only_forms_that_work(request, course, who):
    """It follows every link. These forms change nothing of the course's teaching."""
    working = r"/(language|sign-out|sign-out/elsewhere|name|password|courses/new)"
    working += r"|.*/(archive|copy|erase|lms|try|feedback-sheets|staff/\d+/remove)"
    course.submit(ONE_SLIP)
    attach_and_query(course)
    change_assignment(course, allows_practice=True)
    allowances.grant(*course.as_instructor, course.assignment.id, Whom(group_name="B"), None, 1)
    give_retake(*course.as_instructor, course.assignment.id, Whom(group_name="B"))
    course.new_assignment("A draft")
    request.getfixturevalue("instructor").post(
        f"/courses/{course.id}/own-problems/new", {"problem": "shaft-design"}
    )
    set_archived(*course.as_instructor, course.id, True)

    visitor, waiting, seen, offered = request.getfixturevalue(who), ["/"], set(), set()
    while waiting:
        page = visitor.get(waiting.pop())
        for form in page.html.select("form[method=post]"):
            if form.select("button") and not form.select("fieldset[disabled]"):
                offered.add((form.get("action") or page.path).partition("?")[0])
        for link in page.html.select("a[href^='/']"):
            address = re.split("[?#]", link["href"])[0]
            kind = re.sub(r"/problems/[a-z-]+$|/(schemes|variants)/\d+$", "/one", address)
            if kind not in seen and "." not in address:
                seen.add(kind)
                waiting.append(link["href"].partition("#")[0])
    assert len(seen) > 3
    assert {address for address in offered if not re.fullmatch(working, address)} == set()


def test_the_address_of_a_refused_form_and_a_change_of_language_lead_back(instructor, course):
    roster = f"/courses/{course.id}/students"
    refused = instructor.press(roster, "Add the student", {"name": "Second Sample", "code": "007"})
    assert refused.status == 422 and instructor.get(refused.path).path == roster
    assert instructor.press(refused, "Русский", within="header").path == roster


def test_the_log_writes_times_as_every_page_does(database, visit):
    course = SampleCourse(database, time_zone="Asia/Shanghai")
    instructor = visit().sign_in(course.instructor)
    instructor.press(f"/assignments/{course.assignment.id}/settings", "Save", {"due_at": "2090-01-03T23:59"})
    instructor.press(f"/assignments/{course.assignment.id}/settings", "Save", {"due_at": "2090-01-04T23:59"})
    log = instructor.get(f"/courses/{course.id}/log").text
    assert "was Jan 3, 2090, 23:59 (Asia/Shanghai), now Jan 4, 2090, 23:59 (Asia/Shanghai)." in log


@pytest.mark.parametrize(("keeps", "hour"), [("clock", 15), ("moment", 23)])
def test_a_new_time_zone_asks_what_the_dates_mean(instructor, course, keeps, hour):
    """Shanghai is 8 hours ahead of UTC."""
    change_assignment(course, due_at=DUE)
    of_assignment = (*course.as_instructor, course.assignment.id)
    allowances.grant(*of_assignment, Whom(course.students[1].id), DUE.replace(day=5))
    give_retake(*of_assignment, Whom(group_name="B"), None, DUE.replace(day=7))
    asked = instructor.press(f"/courses/{course.id}/settings", "Save", {"time_zone": "Asia/Shanghai"})
    assert course.work().assignment.course.time_zone == "UTC"
    assert "Jan 7, 2090, 23:59 (UTC) becomes Jan 8, 2090, 07:59 (Asia/Shanghai)" in asked.text

    instructor.press(asked, "Save", {"keeps": keeps})
    deadlines = [each.rounds[0][-1].terms.due_at for each in course.results.standings]
    assert deadlines == [DUE.replace(day=day, hour=hour) for day in (3, 5, 7)]
