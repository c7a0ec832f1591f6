"""The pages of the marking desk, of a defence and of a timed test."""

import pytest

from gradebook.marking.rubrics import set_rubric
from gradebook.tables import Feedback
from gradebook.timed.sitting import finish_test
from tests.support.courses import ONE_SLIP, RIGHT, SampleCourse
from tests.support.term import Homework, collect, let_pass, timed_test


@pytest.fixture
def drawn(course):
    homework = Homework(course).allow_drawing(4)
    set_rubric(
        *homework.staff, homework.parts[0], [("A jump is missing.", 2), ("No signs", 0.5), ("No axis", 3)], []
    )
    for student in range(3):
        homework.attach(student)
    return homework


def whose(page):
    return page.html.select_one("h1 a").text


@pytest.mark.both_databases
def test_two_markers_never_get_the_same_sheet_until_one_has_left_it(course, drawn, ta, instructor):
    first, second = (each.press(f"{drawn.url}/desk", "Mark the next sheet") for each in (ta, instructor))
    assert (whose(first), whose(second)) == ("Sam Sample", "Образцова Анна")
    assert "is marking this sheet now" in instructor.get(first.path).text
    third = ta.press(first, "Save, and take the next")
    assert whose(third) == "Nguyễn Văn Mẫu"
    assert "on a colleague's desk: 1." in ta.press(third, "Save, and take the next").text
    let_pass(course.database, minutes=16)
    assert whose(ta.press(f"{drawn.url}/desk", "Mark the next sheet")) == "Образцова Анна"


def test_skipping_goes_round_and_a_new_picture_comes_back(drawn, ta):
    page, names = ta.press(f"{drawn.url}/desk", "Mark the next sheet"), []
    for button in ("Skip", "Save, and", "Skip", "Save, and", "Save, and"):
        names.append(whose(page)[0])
        page = ta.press(page, button)
    assert names == list("SОNSN") and "No picture is waiting." in page.text
    drawn.attach(1, shade=5)
    assert "Added after the mark" in ta.press(f"{drawn.url}/desk", "Mark the next sheet").text


def test_the_rubric_gives_the_points_and_the_students_words(drawn, ta, student):
    page = f"/review/{drawn.work().id}/desk"
    ta.press(
        page,
        "Save, and",
        {"faults": ["A jump is missing.", "No signs"], "comment": "Use a <ruler>", "keep-comment": "y"},
    )
    assert (
        "Hand-drawn work: 1.5 of 4. A jump is missing; No signs; Use a <ruler>"
        in student.get(f"/work/{drawn.work().id}").text
    )
    again = ta.get(page)
    assert (
        len(again.html.select("[name=faults][checked]")) == 2
        and again.html.select_one("datalist option")["value"] == "Use a <ruler>"
    )
    ta.press(again, "Save, and", {"faults": ["A jump is missing.", "No axis"]})
    assert drawn.standing().points == 0
    set_rubric(*drawn.staff, drawn.parts[0], [("No axis", 1)], [])
    ta.press(page, "Save, and")  # as it is shown, so the mark stands though the rubric has changed
    assert drawn.standing().points == 0
    assert "from 0 to 4" in ta.press(page, "Save, and", {"points": "5"}).text


def test_a_student_defending_sees_verdicts_but_no_key(course, ta, visit):
    hearing = ta.press(f"/review/{course.work().id}", "Give a defence")
    waiting = ta.get(f"{hearing.path}/state").content
    student = visit()
    form = student.get(f"/s/{course.students[0].link_token}")
    names = [each["name"] for each in form.html.select("#answers .answer [name]")]
    assert form.path.endswith("/defence") and len(names) == 3
    number = form.html.select_one("#answers input[type=text]")["name"]
    done = student.press(form, "Submit answers", {number: "98765"})
    assert "Right: 0 of 3" in done.text and "Key" not in done.text
    assert ta.get(f"{hearing.path}/state").content != waiting and "Key" in ta.get(hearing.path).text


def every_page(app, student, work_id):
    rules = [
        rule for rule in app.url_map.iter_rules() if "GET" in rule.methods and rule.rule.startswith("/work")
    ]
    values = {"work_id": work_id, "number": 1, "attachment_id": 1}
    pages = [student.get(rule.build({name: values[name] for name in rule.arguments})[1]) for rule in rules]
    pages += [
        student.post(f"/work/{work_id}{tail}", RIGHT) for tail in ("/preview", "/reading", "/practice/new")
    ]
    assert max(page.status for page in pages) < 500
    return " ".join(page.text or page.content.decode() for page in pages)


def test_nothing_is_shown_before_the_start_and_no_marks_before_the_close(app, database, visit):
    course = SampleCourse(database, issued=False)
    test = timed_test(course, allows_practice=True, feedback=Feedback.HINTS)
    student, work = visit().enter(course.students[0]), test.work()
    secrets = (work.variant.problem.title, "2.3", "Variant 1", "<svg")
    assert not any(each in every_page(app, student, work.id) for each in secrets)
    assert visit().sign_in(course.instructor).get(f"/students/{work.student.id}/handouts.pdf").status == 404
    student.press(f"/work/{work.id}", "Start the test")
    student.press(f"/work/{work.id}", "Submit answers", ONE_SLIP)
    marks = ("19 of 20", "95%", "Correct", "Wrong")
    for minutes in (0, 40):
        let_pass(database, minutes=minutes)
        shown = every_page(app, student, work.id)
        assert (
            secrets[0] in shown
            and "Your practice answers" not in shown
            and not any(each in shown for each in marks)
        )
    let_pass(database, hours=2)
    shown = every_page(app, student, work.id)
    assert all(each in shown for each in marks)


def test_staff_watch_the_room_and_print_it(course, ta):
    test = timed_test(course, room_code="Hall 7")
    for student in (0, 1):
        test.start(student, "hall 7")
    test.draft(6)
    finish_test(course.database, course.students[1].id, test.work(1).id)
    let_pass(course.database, minutes=12)

    def room():
        return [
            " ".join(" ".join(cell.text for cell in row.select("td")).split())
            for row in ta.get(f"{test.url}/test/room").html.select("[data-student]")
        ]

    assert room() == ["Writing 18 minutes left 6 / 20", "Finished 0 / 20", "Not started"]
    let_pass(course.database, hours=2)
    collect(course.database)
    assert room() == ["Time is up 6 / 20", "Finished 0 / 20", "Absent"]
    papers, keys = (ta.get(f"{test.url}/{name}.pdf?group=A").text for name in ("papers", "keys"))
    assert "Sam Sample" in papers and "Mẫu" not in papers and course.students[0].link_token not in papers
    assert "42.43" in keys and "42.43" not in papers
