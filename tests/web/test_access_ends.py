"""Nobody keeps, or gets unasked, a way in."""

import re
from datetime import timedelta

import pytest

from gradebook.tables import now
from gradebook.teaching.issuing import issue
from tests.support.answering import change_assignment
from tests.support.courses import PASSWORD, SampleCourse

CHOSEN = {"password": PASSWORD, "password_again": PASSWORD}


def link_on(page):
    return re.search(r"/invitations/[\w-]+", page.html.select_one(".secret").text)[0]


@pytest.fixture
def staff(course):
    return f"/courses/{course.id}/staff"


def invite(who, staff, login, role="instructor"):
    return link_on(
        who.press(staff, "Add to staff", {"name": f"{login} Sample", "login": login, "role": role})
    )


def row(page, login):
    """The selector of the colleague's row."""
    rows = page.html.select(".list > li")
    return (
        f".list > li:nth-child({next(at for at, each in enumerate(rows, 1) if login in each.text.split())})"
    )


def press_for(who, staff, login, button):
    page = who.get(staff)
    return who.press(page, button, within=row(page, login))


def test_removal_ends_the_links_that_an_instructor_made_and_no_others(visit, instructor, course, staff):
    leaving = visit()
    leaving.press(invite(instructor, staff, "leaving"), "Save", CHOSEN)
    spare, for_ta = (
        invite(leaving, staff, "spare"),
        link_on(press_for(leaving, staff, course.ta.login, "New password")),
    )
    owners = invite(instructor, staff, "wanted", "ta")

    told = press_for(instructor, staff, "leaving", "Remove")
    assert [visit().get(link).status for link in (spare, for_ta, owners)] == [404, 404, 200]
    assert "have ended too: " in told.text and "spare Sample" in " ".join(told.notices)
    assert leaving.get("/courses/new").status == 403


def test_a_removed_invitee_cannot_sign_in_until_invited_anew(visit, instructor, staff):
    link = invite(instructor, staff, "invitee")
    press_for(instructor, staff, "invitee", "Remove")
    assert visit().get(link).status == 404
    assert visit().press(invite(instructor, staff, "invitee", "ta"), "Save", CHOSEN).path == "/courses"


def test_a_strangers_username_is_a_question_and_removal_takes_all_back(
    visit, database, instructor, course, staff
):
    stranger = SampleCourse(database, "other").ta
    browser, typed = (
        visit().sign_in(stranger),
        {"name": "Maria Sample", "login": "Other-TA", "role": "instructor"},
    )
    asked = instructor.press(staff, "Add to staff", typed)
    assert browser.get(f"/courses/{course.id}").status == 404
    assert "belongs to Other-Ta" in asked.text

    # The answer is for that username alone.
    assert "belongs to" in instructor.press(asked, "Yes, add", {"login": "other-instructor"}).text
    instructor.press(asked, "Yes, add")
    assert browser.get(staff).status == browser.get("/courses/new").status == 200
    press_for(instructor, staff, stranger.login, "Remove")
    assert (browser.get(staff).status, browser.get("/courses/new").status) == (404, 403)
    assert "New course" not in browser.get("/courses").text


def test_reloading_leaves_a_new_password_link_working(visit, instructor, course, staff):
    page = instructor.get(staff)
    sent = page.filled("New password link", within=row(page, course.ta.login))
    link = link_on(instructor.post(*sent))
    instructor.post(*sent)
    instructor.get(staff)
    assert visit().get(link).status == 200


def test_no_password_link_is_stored_where_it_can_be_read(database, instructor, staff):
    token = invite(instructor, staff, "new").rpartition("/")[2]
    with database.connect() as connection:
        assert token not in "".join(connection.connection.driver_connection.iterdump())


def test_unopened_work_is_printed_only_by_name_and_is_not_tagged_open(instructor, course):
    test = course.new_assignment("Next week's test")
    issue(*course.as_instructor, test.id)
    course.assignment, page = test, f"/students/{course.students[0].id}"
    change_assignment(course, opens_at=now() + timedelta(days=7))

    printed = instructor.get(instructor.get(page).link("Print their handouts")).text
    assert "Homework" in printed and "Next week" not in printed
    printed = instructor.get(instructor.get(page).link("Next week's test")).text
    assert "Next week" in printed and "Homework" not in printed


@pytest.mark.parametrize(
    ("dates", "tag"),
    [({"opens_at": 7}, "Not open yet"), ({"due_at": -7}, "Past its deadline"), ({"due_at": 7}, "Open")],
)
def test_staff_see_whether_an_assignment_is_open(instructor, course, dates, tag):
    change_assignment(course, **{name: now() + timedelta(days=days) for name, days in dates.items()})
    assert instructor.get(f"/courses/{course.id}").html.select_one(".list .tag").text == tag
