"""Who a student from an LMS is: at a launch, in its roster, and as staff settle it."""

import io
import json
import zipfile
from dataclasses import replace

import pytest
from sqlalchemy import select

from gradebook.course_lifecycle.personal_data import erase_student, export_student
from gradebook.lti.claims import Person
from gradebook.lti.matching import Matcher
from gradebook.people.courses import set_archived
from gradebook.tables import Dates, LmsStudent, Student
from tests.support.answering import change_assignment
from tests.support.campus import ANNA, LECTURER, MAU, SAM, TUTOR
from tests.support.courses import RIGHT
from tests.support.lms import LEARNER, Activity, User
from tests.support.term import Homework, hours

pytestmark = pytest.mark.both_databases
NEWCOMER = User("u9", "Noor Newcomer", "2099", "noor@example.edu")


def listed(course):
    return [(each.code, each.name, each.group_name, each.list_number, each.email) for each in course.students]


@pytest.mark.parametrize(
    ("name", "code", "email", "outcome"),
    [
        ("Анна Образцова", "20231", "", "anna"),
        ("Anna Obraztsova", "20231", "", "anna"),
        ("Anna Obraztsova", "", "ANNA@example.edu", "anna"),
        ("Анна Образцова", "SIS-77", "anna@example.edu", "anna"),
        ("Анна Замужняя", "20231", "anna@example.edu", "anna"),
        ("三 张", "5", "", "zhang"),
        ("Анна Образцова", "", "", "doubt"),
        ("三 张", "", "", "doubt"),
        ("Пётр Примеров", "20231", "", "doubt"),
        ("Anna Obraztsova", "20231", "petr@example.edu", "doubt"),
        ("Пётр Примеров", "20299", "anna@example.edu", "doubt"),
        ("Анна Образцова", "5", "anna@example.edu", "doubt"),
        ("San Zhang", "5", "", "doubt"),
        ("Мария Образцова", "20299", "anna@example.edu", "doubt"),
        ("Twin Sample", "", "twins@example.edu", "doubt"),
        ("Анна Другая", "20299", "other@example.edu", "unknown"),
        ("Someone Else", "S001", "", "unknown"),
    ],
)
def test_an_id_or_an_email_matches_and_a_name_only_raises_a_doubt(name, code, email, outcome):
    def student(id, name, code, email="", is_made_up=False):
        return Student(id=id, name=name, code=code, email=email, is_code_made_up=is_made_up)

    students = [
        student("anna", "Образцова Анна Ивановна", "20231", "anna@example.edu"),
        student("zhang", "张三", "5"),
        student("first", "Twin Sample", "S001", "twins@example.edu", True),
        student("second", "Other Sample", "S002", "twins@example.edu", True),
    ]
    found = Matcher(students, ()).match(Person("u", name, code, email))
    assert (found.certain.id if found.certain else "doubt" if found.candidates else "unknown") == outcome


def test_a_launch_opens_their_own_variant_and_later_ones_go_by_the_lms_id_alone(campus, course):
    activity = campus.link().pick()
    Homework(course, "Another")
    page = campus.come(ANNA, activity)
    assert page.path == f"/work/{course.work(1).id}" and "Образцова Анна" in page.text
    assert campus.come(replace(ANNA, name="Sam Sample", code="007"), activity).path == page.path
    # A form that is open stays good.
    campus.lms.launch(page.visitor, ANNA, activity)
    assert "/attempts/1" in page.visitor.press(page, "Submit answers", RIGHT).path


def test_one_in_doubt_waits_until_an_instructor_says_who_they_are(campus, course, ta):
    campus.link().come(MAU)
    nameless, claimant = User("u1", "Sample Sam"), User("u4", "Mau Nguyen", "009")
    for user in (nameless, claimant):
        page = campus.come(user)
        assert page.status == 202 and page.visitor.get("/work").status == 403
    assert "2 people from the LMS wait" in campus.teacher.get("/courses/1").text
    assert "wait" not in ta.get("/courses/1").text + ta.get(campus.page).text
    overview = campus.teacher.get(campus.page)
    doubt = campus.teacher.get(overview.link("Mau Nguyen"))
    assert "matched with someone else in the LMS: Nguyễn Văn Mẫu" in doubt.text
    assert campus.teacher.press(doubt, "Let them in", {"who": course.students[2].id}).status == 422
    campus.teacher.press(doubt, "They are not my student")
    campus.teacher.press(overview.link("Sample Sam"), "Let them in", {"who": course.students[0].id})
    assert "wait" not in campus.teacher.get("/courses/1").text
    assert campus.come(nameless).path == "/work/1" and campus.come(claimant).status == 202


def test_a_wrong_match_is_undone_with_its_session_and_its_score(campus, course):
    campus.link().pick()
    intruder = campus.come(SAM).visitor
    course.submit(RIGHT)
    assert campus.sent() == {"u1": (20, 20)}
    campus.teacher.press("/students/1", "This is someone else")
    assert intruder.get("/work").status == 403 and campus.come(SAM).status == 202
    assert campus.come(replace(SAM, id="u7")).path == "/work/1"
    assert campus.sent() == {"u7": (20, 20)}


def test_a_newcomer_gets_in_and_gets_a_variant_only_once_nobody_here_could_be_them(campus, course):
    activity = campus.link().pick()
    assert campus.come(NEWCOMER, activity).status == 202 and len(course.students) == 3
    campus.fetch()
    course.enrol(b"id,name,group\n010,Left Alone,C\n")
    campus.come(User("u10", "Left Alone", "010"))
    page = campus.come(NEWCOMER, activity)
    assert page.path == f"/work/{course.work(4).id}" and listed(course)[4] == (
        "2099",
        NEWCOMER.name,
        "",
        1,
        NEWCOMER.email,
    )
    assert course.results.standings[3].work == [None]
    tester = User(
        "u11", "Test Student", roles=(LEARNER, "http://purl.imsglobal.org/vocab/lti/system/person#TestUser")
    )
    assert campus.come(tester).status == 202


@pytest.mark.parametrize("why_not", ["released", "late", "other groups", "groups' dates"])
def test_a_newcomer_is_not_issued_what_their_instructor_should_decide_on(campus, course, why_not):
    activity = campus.link().pick()
    campus.fetch()
    if why_not == "released":
        course.release()
    columns = {
        "late": {"due_at": hours(-1)},
        "other groups": {"groups": ["A", "B"]},
        "groups' dates": {"own_dates": {"A": Dates(None, hours(5))}},
    }
    change_assignment(course, **columns.get(why_not, {}))
    assert "no variant of this assignment yet" in campus.come(NEWCOMER, activity).text


def test_the_roster_comes_page_by_page_and_leaves_the_departments_list_as_it_is(campus, course):
    before = listed(course)
    campus.link().lms.members["course-1"] = [
        LECTURER,
        TUTOR,
        User("u8", "Dropped Sample", "2098", status="Inactive"),
        NEWCOMER,
        replace(ANNA, email="anna@example.edu"),
        User("u1", "SAMPLE, Sam"),
        User("u12", "Alex\nAdded", roles=("Learner",)),
    ]
    waiting = campus.teacher.press(campus.page, "Fetch the students")
    assert "talking to the LMS" in waiting.text and not [
        each for each in campus.lms.requests if "Members" in each
    ]
    page = campus.preview()
    assert len([each for each in campus.lms.requests if "Members" in each]) == 4
    assert "2 new students" in page.text and "A known name, and nothing else" in page.text
    assert "1 student is not in this list" in page.text and "Save the roster" not in page.text
    assert listed(course) == before
    page = campus.teacher.press(page, "Update the preview", {"who-2": 1, "group": "B"})
    assert "Students added: 2. Updated: 1" in campus.teacher.press(page, "Save the roster", {"left": 3}).text
    assert listed(course) == [
        before[0],
        (*before[1][:4], "anna@example.edu"),
        before[2],
        ("S004", "Alex Added", "B", 2, ""),
        ("2099", "Noor Newcomer", "B", 3, "noor@example.edu"),
    ]
    assert course.students[2].left_at and campus.come(User("u1", "Renamed")).path == "/work/1"
    assert "4 students in the list are unchanged" in campus.preview().text


def test_two_who_claim_one_student_are_a_question(campus):
    campus.link().lms.members["course-1"] = [SAM, replace(SAM, id="u5")]
    page = campus.teacher.press(campus.preview(), "Update the preview", {"all-id": "same"})
    assert "Save the roster" not in page.text


def test_a_roster_that_breaks_off_is_not_shown_as_a_shorter_one(campus):
    campus.link()
    for answer, why in (
        (("", 500), "HTTP 500"),
        ("<html>Sign in", "not what LTI 1.3 describes"),
        ({"members": [{}]}, "not what"),
    ):
        campus.lms.meddle = lambda request, answer=answer: answer if request.args.get("page") else None
        page = campus.preview()
        assert "could not be fetched" in page.text and why in page.text
    campus.lms.meddle = lambda request: None
    campus.teacher.press(page, "Try again")
    assert "3 students in the list are unchanged" in campus.preview().text


def test_each_group_may_have_a_course_of_its_own_in_the_lms(campus, course):
    campus.link().lms.members["course-1"] = [SAM, ANNA]
    campus.fetch()
    campus.link(second := Activity("course-2"))
    assert campus.come(MAU, second).path == f"/work/{course.work(2).id}"
    assert "not in this list" not in campus.preview().text


def test_someone_is_one_person_in_all_of_an_lmss_linked_courses(campus, course):
    campus.link().link(second := Activity("course-2"))
    campus.come(by_hand := User("u2", "Anna Obraztsova"))
    campus.teacher.press("/lms-students/1", "Let them in", {"who": 2})
    campus.come(SAM), campus.come(MAU)
    assert campus.come(by_hand, second).path == "/work/2" and len(course.students) == 3
    assert campus.come(replace(SAM, id="u77"), second).status == 202
    campus.teacher.press("/students/2", "This is someone else")
    assert campus.come(by_hand).status == campus.come(by_hand, second).status == 202


def test_staff_whom_the_lms_calls_students_are_not_enrolled_and_lose_their_session(campus, course):
    campus.link().fetch()
    tutor = (page := campus.come(TUTOR)).visitor
    tutor.press(page, "Go on without a password")
    campus.lms.members["course-1"].append(as_learner := replace(TUTOR, roles=("Learner",)))
    page = campus.preview()
    assert "Left out, as staff or as not your students: Toni Tutor." in page.text and not page.html.select(
        "#new"
    )
    assert campus.come(as_learner).status == 202 and len(course.students) == 3
    assert tutor.get("/assignments/1").path == "/sign-in"
    assert (
        "on this course's staff" in campus.teacher.get(campus.teacher.get(campus.page).link(TUTOR.name)).text
    )


def test_another_teachers_students_are_left_out_for_good(campus, course):
    campus.link().lms.members["course-1"] += [User("u8", "Alex Elsewhere", "2098"), NEWCOMER]
    campus.teacher.press(campus.preview(), "Save the roster", {"not_ours": 0})
    assert listed(course)[3:] == [("2099", NEWCOMER.name, "", 1, NEWCOMER.email)]
    assert "not your students: Alex Elsewhere." in campus.preview().text
    assert campus.come(User("u8", "Alex Elsewhere", "2098")).status == 202


def test_an_archived_course_keeps_nobody_waiting(campus, course):
    campus.link()
    set_archived(*course.as_instructor, course.id, True)
    assert "This course is over" in campus.come(NEWCOMER).text and campus.come(SAM).status == 200


def test_an_undone_match_is_erased_with_the_student(campus, course, database):
    campus.link().come(SAM)
    campus.teacher.press("/students/1", "This is someone else")
    erase_student(*course.as_instructor, 1, "007")
    assert [(each.name, each.code, each.is_waiting) for each in database.scalars(select(LmsStudent))] == [
        ("", "", False)
    ]


def test_what_the_lms_said_of_a_student_is_exported_and_erased_with_them(campus, course, database):
    campus.link().pick()
    campus.come(SAM)
    course.submit(RIGHT)
    campus.sent()
    exported = zipfile.ZipFile(io.BytesIO(export_student(*course.as_instructor, 1)[1])).read("student.json")
    assert json.loads(exported)["records"]["lms_scores"][0]["points"] == 20
    erase_student(*course.as_instructor, 1, "007")
    assert database.scalars(select(LmsStudent)) == [] and campus.sent() == {"u1": (20, 20)}
