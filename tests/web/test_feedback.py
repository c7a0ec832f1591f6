"""What students and staff are shown of the marking."""

import json

import pytest

from gradebook.teaching import assignments
from gradebook.teaching.assignments import AssignmentSettings
from tests.support.courses import RIGHT
from tests.validation.textbook_student import TextbookStudent

FIRST = {
    "scheme": 6,
    "a": 1.9,
    "b": 1.8,
    "c": 1.7,
    "M1": 2.3,
    "M2": 1.9,
    "M3": 1.2,
    "M4": 0.5,
    "theta_allow": 0.015,
}
SECOND = {
    "scheme": 3,
    "a": 1.3,
    "b": 1.6,
    "c": 1.4,
    "M1": 1.6,
    "M2": 1.6,
    "M3": 1.7,
    "M4": 2.8,
    "theta_allow": 0.015,
}
REVERSED = RIGHT | {"T4": "0.5"}


def configure(course, **settings):
    assignments.update_assignment(
        *course.as_instructor, course.assignment.id, AssignmentSettings("Homework", **settings)
    )


def everything_shown(student, course):
    work = f"/work/{course.work().id}"
    paths = (
        "/work",
        work,
        f"{work}/attempts/1",
        f"{work}/attempts/1/marks",
        f"{work}/attempts/1/diagrams.svg",
        f"{work}/attempts/1/feedback.pdf",
    )
    return " ".join(
        student.get(path).content.decode(errors="ignore") if "pdf" not in path else student.get(path).text
        for path in paths
    )


@pytest.mark.parametrize(
    ("level", "shown"),
    [
        ("receipt", []),
        ("score", ["95%"]),
        ("verdicts", ["95%", "Wrong"]),
        ("hints", ["95%", "Wrong", "Sign reversed"]),
    ],
)
def test_a_feedback_level_shows_just_so_much_until_release(student, course, level, shown):
    configure(course, feedback=level)
    course.submit(REVERSED)
    told = ["95%", "Wrong", "Sign reversed"]
    before = everything_shown(student, course)
    assert [words for words in told if words in before] == shown
    assert ("(wrong)" in before) == ("Wrong" in shown)  # the marks on the student's diagram
    course.release()
    after = everything_shown(student, course)
    assert all(words in after for words in told)


def test_by_default_hints_come_once_no_attempt_is_left(student, course):
    for slip in ("0.5", "0.6"):
        course.submit(RIGHT | {"T4": slip})
    assert "Sign reversed" not in everything_shown(student, course)
    course.submit(RIGHT | {"T4": "0.7"})
    assert "Sign reversed" in everything_shown(student, course)


def test_the_preview_reads_answers_and_draws_only_what_was_typed(student, course):
    url = f"/work/{course.work().id}"
    student.get(url)
    preview = json.loads(
        student.post(f"{url}/preview", {"T1": "2400 N·m", "T2": "1,234", "d": "5 kN"}).content
    )
    assert preview["fields"]["T1"]["note"] == "read as 2.4\u00a0kN·m"
    assert set(preview["fields"]["T2"]["readings"]) == {"1.234", "1234"}
    assert preview["fields"]["d"]["unreadable"]
    assert "2.4; not given; not given; not given" in preview["diagrams"]["T"]
    assert not course.work().attempts


def test_without_javascript_a_tapped_reading_fills_the_field_and_submits_nothing(student, course):
    url = f"/work/{course.work().id}"
    page = student.post(url, {"T1": "1,100", "T2": "-1.2"})
    button = next(each for each in page.html.select("button.reading") if each.text == "1.100")
    page = student.post(button["formaction"], page.fields("#answers") | {button["name"]: button["value"]})
    assert [page.fields("#answers")[id] for id in ("T1", "T2")] == ["1.100", "-1.2"]
    assert not course.work().attempts


def test_the_solution_uses_the_students_convention_and_shows_where_they_left_it(student, course):
    course.submit(TextbookStudent(rounded_w=True, rounded_j=True, slips={"phi3": 2}).sheet(FIRST))
    course.release()
    for path in ("solution", "attempts/1/feedback.pdf"):
        text = student.get(f"/work/{course.work().id}/{path}").text
        assert "uses the rounded formulas" in text
        assert text.count("Your path leaves the solution here") == 1
        assert "dashed lines are your diagram" in text


def test_staff_see_a_copied_sheet_with_its_evidence_and_the_student_does_not(student, ta, course):
    course.submit(TextbookStudent().sheet(SECOND))
    assert "Fits another variant" in ta.get(f"/assignments/{course.assignment.id}").text
    evidence = ta.get(f"/review/{course.work().id}").html.select_one(".evidence").get_text(" ")
    assert "variant 2" in evidence
    assert "Образцова Анна" in evidence
    course.release()
    assert "another variant" not in everything_shown(student, course)


def test_a_copy_gets_no_follow_through_until_a_ta_grants_it_and_the_student_is_not_accused(
    ta, student, course
):
    copied = TextbookStudent().sheet(course.work(1).variant.givens)
    course.submit(copied)
    verdicts = [step.verdict for step in course.work().counted.marks.steps.values()]
    before, shown = course.work().points, student.get(f"/work/{course.work().id}/attempts/1").text
    assert "follow_through" not in verdicts and before <= 3
    assert not any(word in shown for word in ("ollows", "variant", "copi", "misread"))
    page = ta.get(f"/review/{course.work().id}")
    assert "fit another variant, so" in page.text
    ta.post(page.html.select_one("form[action$=grant]")["action"])
    assert course.work().points >= before + 8 and course.results.standings[0].attempts[0].resemblance


def test_a_conclusion_without_its_number_asks_for_it(student, course):
    course.submit(RIGHT | {"theta": ""})
    for address in ("", "/attempts/1", "/attempts/1/feedback.pdf"):
        shown = student.get(f"/work/{course.work().id}{address}").text
        assert "Needs its number" in shown and "behind it: θ (" in shown and "Wrong" not in shown


def test_the_slipped_value_is_named_only_with_the_hints(student, course):
    course.submit(TextbookStudent(slips={"W": 1.1}).sheet(FIRST))
    receipt = f"/work/{course.work().id}/attempts/1"
    assert "19 of 20" in student.get(receipt).text and "value of W" not in student.get(receipt).text
    assert "The value to check" not in student.get(receipt).text
    course.release()
    assert "The value to check is W" in student.get(receipt).text


def test_release_to_the_finished_warns_of_a_classmate_with_the_same_variant(instructor, visit, course):
    configure(course, attempt_limit=1)
    course.submit(RIGHT)  # the third student has the same variant
    url = f"/assignments/{course.assignment.id}/release"
    assert "Nguyễn Văn Mẫu, in “Homework”, has the same variant as Sam Sample." in instructor.get(url).text
    instructor.post(url, {"audience": "finished"})
    assert [course.work(student).is_released for student in range(3)] == [True, False, False]
    assert visit().enter(course.students[2]).get(f"/work/{course.work(2).id}/solution").status == 404


def test_the_instructor_sets_tolerance_and_points_in_the_browser(instructor, student, course):
    url, part = f"/assignments/{course.assignment.id}/marking", course.work().part_id
    fields = instructor.get(url).fields("main form")
    assert instructor.post(url, fields | {"tolerance": "50"}).status == 422
    instructor.post(url, fields | {"tolerance": "2,5", f"points-{part}-M_R": "0", f"points-{part}-d": "3"})
    page = student.get(f"/work/{course.work().id}")
    assert "within 2.5%" in page.text
    assert "M_R" not in page.fields("#answers")
    course.submit({"d": "60", "T_max": "1.225"})
    assert (course.work().points, course.work().max_points) == (4, 21)
