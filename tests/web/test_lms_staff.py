"""Teachers who come from an LMS, and what they may reach."""

from dataclasses import replace

import pytest

from gradebook.course_lifecycle.copying import copy_course
from gradebook.people import staffing
from gradebook.people.courses import CourseSettings, create_course
from gradebook.tables import Role
from tests.support.campus import LECTURER, PICKING, SAM, TUTOR
from tests.support.courses import PASSWORD
from tests.support.lms import LEARNER, TEACHER, Activity, User

pytestmark = pytest.mark.both_databases
SECOND = Activity("course-2")


def without_password(campus, user, activity=None):
    page = campus.come(user, activity)
    return page.visitor, page.visitor.press(page, "Go on without a password")


def roles_in(course):
    return {each.account.name: each.role for each in staffing.staff_of(*course.as_instructor, course.id)}


def test_a_teacher_with_no_account_makes_a_course_and_comes_straight_back_to_it(campus):
    assert campus.come(SAM).status == campus.come(TUTOR).status == 403
    teacher, page = without_password(campus, LECTURER)
    assert "Torsion" not in page.text
    page = teacher.press(page, "Link the course", {"language": "ru", "time_zone": "Europe/Moscow"})
    assert page.path == "/courses/2" and "Mechanics course-1" in page.text
    assert campus.come(LECTURER).path == "/courses/2"
    assert teacher.get("/courses/1").status == 404


def test_an_email_address_or_a_signed_in_browser_does_not_make_an_account_theirs(campus, course, instructor):
    namesake = replace(LECTURER, email=course.instructor.login, name=course.instructor.name)
    page = campus.lms.launch(instructor, namesake)
    assert (
        "password is wrong"
        in instructor.press(page, "Sign in", {"login": course.instructor.login, "password": "no"}).text
    )
    page = instructor.press(page, "Go on without a password")
    assert instructor.post(page.path, page.fields("main") | {"course": course.id}).status == 422


def test_a_launch_opens_only_its_own_course_even_to_an_administrator(campus, course):
    private = create_course(*course.as_instructor, CourseSettings("Private"))
    campus.link()
    teacher = campus.come(LECTURER).visitor

    def reached():
        paths = ("/courses/1/students", f"/courses/{private.id}", "/platforms", "/courses/new")
        return [teacher.get(path).status for path in paths], "Private" in teacher.get("/courses").text

    assert reached() == ([200, 404, 403, 403], False)
    teacher.post("/sign-out/elsewhere")
    assert reached() == ([200, 404, 403, 403], False)
    assert "Private" not in campus.lms.launch(teacher, LECTURER, SECOND).text
    teacher.sign_in(course.instructor)
    campus.lms.launch(teacher, LECTURER)
    assert reached() == ([200, 200, 200, 200], True)


def test_a_teacher_of_one_course_is_a_student_in_another(campus):
    campus.link()
    teaching = replace(SAM, roles=(TEACHER,))
    visitor, page = without_password(campus, teaching, SECOND)
    assert visitor.press(page, "Link the course").path == "/courses/2"
    assert visitor.get("/courses/1").status == 404
    assert campus.lms.launch(visitor, SAM).path == "/work/1"
    assert visitor.get("/courses/1").path == visitor.get("/courses/2").path == "/sign-in"


def test_two_courses_in_two_tabs_keep_each_others_forms(campus):
    campus.link()
    teacher = campus.come(LECTURER).visitor
    settings = teacher.get("/courses/1/settings")
    teacher.press(campus.lms.launch(teacher, LECTURER, SECOND), "Link the course", {"course": "new"})
    assert "The settings are saved" in teacher.press(settings, "Save", {"title": "Renamed"}).text
    assert teacher.get("/courses/2").status == 200


def test_a_role_from_the_lms_follows_it_but_one_given_here_stays(campus, course):
    campus.link()
    tutor, page = without_password(campus, TUTOR)
    assert page.path == "/courses/1" and tutor.get("/courses/1/settings").status == 403
    assert campus.come(TUTOR, PICKING).status == 403
    campus.come(replace(TUTOR, roles=(TEACHER,)))
    assert roles_in(course)[TUTOR.name] == Role.INSTRUCTOR
    campus.come(TUTOR)
    page = campus.come(User("t3", "Their Name", roles=(TEACHER,)))
    page.visitor.press(page, "Sign in", {"login": course.ta.login, "password": PASSWORD})
    assert roles_in(course) == {course.instructor.name: "instructor", course.ta.name: "ta", TUTOR.name: "ta"}
    assert "LMS Added Toni Tutor as a TA" in campus.teacher.get("/courses/1/log").text


def test_no_instructor_can_make_a_password_for_someone_from_the_lms(campus, course):
    campus.link()
    without_password(campus, TUTOR)
    tutor = staffing.staff_of(*course.as_instructor, course.id)[-1].account
    assert "signs in through the LMS" in campus.teacher.post(f"/courses/1/staff/{tutor.id}/invitation").text
    staffing.remove_staff(*course.as_instructor, course.id, tutor.id)
    with pytest.raises(staffing.UsernameTaken):
        staffing.add_staff(*course.as_instructor, course.id, "Someone Else", tutor.login, Role.TA)


def test_one_who_went_on_without_a_password_can_still_bring_their_account(campus, course):
    teacher, page = without_password(campus, LECTURER, SECOND)
    teacher.press(page, "Link the course")
    page = teacher.get(campus.lms.launch(teacher, LECTURER).link("Sign in with your password"))
    page = teacher.press(page, "Sign in", {"login": course.instructor.login, "password": PASSWORD})
    assert teacher.press(page, "Link the course", {"course": course.id}).path == "/courses/1"
    assert (
        teacher.get("/courses/2/staff").text.count("Instructor")
        and LECTURER.name not in teacher.get("/courses/2/staff").text
    )


def test_signing_out_ends_a_teachers_launch(campus):
    campus.link()
    page = campus.come(LECTURER, PICKING)
    page.visitor.post("/sign-out")
    for tail in ("", "/account", "/course", "/assignments", "/back"):
        assert page.visitor.get(page.path.removesuffix("/assignments") + tail).status == 403


def test_a_students_launch_leads_to_no_teachers_page(campus, visit):
    campus.link()
    form = campus.lms.begin(student := visit(), replace(SAM, roles=(LEARNER,)))
    onward = student.post("/lti/launch", form, follow_redirects=False).headers["Location"]
    for tail in ("/account", "/course", "/assignments"):
        assert student.post(onward + tail, {"without": "", "course": "new"}).status == 403


def test_several_assignments_are_picked_at_once_and_a_copied_course_keeps_its_links(campus, course, database):
    draft = course.new_assignment("Second <b>homework")
    campus.link()
    page = campus.lms.launch(campus.teacher, LECTURER, PICKING)
    assert "Choose one" in campus.teacher.press(page, "Add to the LMS").text
    page = campus.teacher.press(page, "Add to the LMS", {"assignments": [1, draft.id]})
    first, second = campus.lms.take_picked(page.fields()["JWT"])
    assert [(each["label"], each["scoreMaximum"]) for each in campus.lms.line_items.values()] == [
        ("Homework", 20),
        (draft.title, 100),
    ]
    assert campus.come(LECTURER, second).path == f"/assignments/{draft.id}"
    assert "no variant of this assignment yet" in campus.come(SAM, second).text

    copy, copied = (
        copy_course(*course.as_instructor, course.id, "Next term"),
        Activity("course-2", first.custom),
    )
    page = campus.teacher.press(
        campus.lms.launch(campus.teacher, LECTURER, copied), "Link the course", {"course": copy.id}
    )
    assert page.path == "/assignments/3" and "Next term" in page.text
    assert "names no assignment" in campus.come(LECTURER, Activity(custom={"assignment": "gone"})).text
