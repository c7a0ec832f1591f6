"""A student's pages say only what is so, and always have a way on."""

from datetime import UTC, datetime

import pytest

from gradebook.answering import appeals
from gradebook.answering.submitting import own_work
from gradebook.marking.by_hand import mark_drawing
from gradebook.tables import Course, IssuedVariant, Part, now
from gradebook.teaching.parts import append_rows
from gradebook.teaching.retakes import Whom, take_back_retake
from tests.support.answering import attach_and_query, change_assignment, give_drawing_points
from tests.support.courses import ONE_SLIP, RIGHT
from tests.support.retakes import give_retake

DUE, RETAKE_DUE = datetime(2090, 1, 5, 12, tzinfo=UTC), datetime(2091, 1, 20, 12, tzinfo=UTC)


@pytest.fixture
def form(course):
    return f"/work/{course.work().id}"


def retake(course):
    work = course.work()
    give_retake(*course.as_instructor, course.assignment.id, Whom(work.student.id), work.part_id, RETAKE_DUE)
    return max(each.id for each in own_work(course.database, work.student.id))


def add_problem(course):
    work = course.work()
    with course.database.writing() as session:
        first = session.get_one(Part, work.part_id)
        columns = {
            each.name: getattr(first, each.name) for each in Part.__table__.columns if each.name != "id"
        }
        session.add(part := Part(**columns))
        session.flush()
        append_rows(session, part, [work.variant])
        session.add(
            IssuedVariant(
                student_id=work.student.id,
                part_id=part.id,
                round=1,
                label="1",
                givens=dict(work.variant.givens),
            )
        )


def rows(student):
    return [" ".join(each.text.split()) for each in student.get("/work").html.select(".list li")]


def test_home_gives_each_problem_its_own_deadline(student, course):
    change_assignment(course, due_at=DUE)
    add_problem(course)
    retake(course)
    assert [("2090" in row, "2091" in row) for row in rows(student)] == [
        (False, False),
        (False, True),
        (True, False),
    ]
    assert student.get("/work").text.count("Deadline") == 2


def test_home_says_that_attempts_are_for_each_problem(student, course):
    add_problem(course)
    assert "Each problem allows 3 attempts." in student.get("/work").text


def test_home_says_that_points_await_marking(student, course):
    give_drawing_points(course, 4)
    course.submit(RIGHT)
    assert "20 of 24" in student.get("/work").text and "still to be marked: 4" in rows(student)[0]
    mark_drawing(course.database, course.ta.id, course.work().id, 1, "")
    assert "21 of 24" in student.get("/work").text and "still to be marked" not in rows(student)[0]


def test_a_query_is_not_called_answered_while_a_newer_one_waits(student, course):
    course.submit(ONE_SLIP)
    work = course.work()
    appeals.reply(course.database, course.ta.id, work.id, attach_and_query(course)[1], "It is not.")
    assert "Query answered" in rows(student)[0]
    appeals.ask(course.database, work.student.id, work.id, 1, "T2", "And this one?")
    assert "Query answered" not in rows(student)[0] and "Query waiting" in rows(student)[0]


@pytest.mark.parametrize(("counted", "expected"), [("best", [True, False]), ("last", [False, True])])
def test_home_says_which_variant_counts(student, course, counted, expected):
    change_assignment(course, counted=counted)
    course.submit(RIGHT)
    student.post(f"/work/{retake(course)}", {"T1": "777"})
    listed = student.get("/work").html.select(".list li")
    assert ["counts" in [tag.text for tag in each.select(".tag")] for each in listed] == expected


def test_nothing_some_and_everything_have_different_tags(student, course):
    looks = set()
    for answers in ({"T1": "777"}, ONE_SLIP, RIGHT):
        course.submit(answers)
        looks.add(tuple(student.get("/work").html.select_one(".own-total .tag")["class"]))
    assert len(looks) == 3


def test_a_closed_assignment_shows_its_deadline(student, course, form):
    change_assignment(course, due_at=datetime(2020, 3, 1, 12, tzinfo=UTC))
    for page in (student.get("/work"), student.get(form)):
        assert "Deadline:" in page.text and "2020" in page.text


def test_a_replaced_variant_leads_to_the_new_one(student, course, form):
    course.submit(ONE_SLIP)
    opened = student.get(form)
    new = f"/work/{retake(course)}"
    for page in (
        student.get(form),
        student.get(f"{form}/attempts/1"),
        student.press(opened, "Submit answers", RIGHT),
    ):
        assert page.html.select(f"a[href='{new}']")


def test_signed_out_elsewhere_the_answers_go_on_after_the_link_is_opened(student, visit, course, form):
    opened = student.get(form)
    visit().enter(course.students[0]).press("/work", "Sign out everywhere else")
    page = student.press(opened, "Submit answers", RIGHT)
    page = student.press(page, "Go on with these answers")  # too soon
    assert page.status == 403
    student.enter(course.students[0])
    page = student.press(page, "Go on with these answers")
    assert "20 of 20" in student.press(page, "Submit answers").text


def test_signed_out_a_query_is_shown_back(student, visit, course, form):
    course.submit(ONE_SLIP)
    opened = student.get(f"{form}/attempts/1")
    visit().enter(course.students[0]).press("/work", "Sign out everywhere else")
    page = student.press(opened, "Query this mark", {"question": "Is the sign not right?"})
    assert "Is the sign not right?" in page.text and page.link("Go back") == opened.path


@pytest.mark.parametrize("how", ["taken back", "withdrawn"])
def test_answers_to_a_variant_that_is_gone_are_shown_back_with_a_way_on(student, course, how):
    work_id = retake(course)
    opened = student.get(f"/work/{work_id}")
    if how == "withdrawn":
        change_assignment(course, withdrawn_at=now())
    else:
        take_back_retake(*course.as_instructor, work_id)
    page = student.press(opened, "Submit answers", RIGHT)
    assert "taken back the retake" in page.text and "25.94" in page.text
    assert student.get(page.link("Open your assignments")).path == "/work"


@pytest.mark.parametrize("refused", ["file", "query", "answers"])
def test_a_refused_form_can_be_reloaded_and_shown_in_another_language(student, course, form, refused):
    course.submit(ONE_SLIP)
    address, button, typed = {
        "file": (form, "Attach", {"T1": "4.5", "attached-file": (b"words", "a.txt")}),
        "query": (f"{form}/attempts/1", "Query this mark", {"question": " "}),
        "answers": (form, "Submit answers", {"T1": "4.5", "T2": "about two"}),
    }[refused]
    page = student.press(address, button, typed)
    assert page.status == 422
    for again in (student.get(page.address), student.press(page, "Русский", within="header")):
        assert (again.status, again.path) == (200, address)
        assert refused == "query" or again.fields("#answers")["T1"] == "4.5"


def test_an_archived_course_offers_no_form(student, course, form):
    change_assignment(course, allows_practice=True)
    course.submit(ONE_SLIP)
    attach_and_query(course)
    student.press(f"{form}/practice", "Start practising")
    older = student.get(form)
    student.press(form, "Save draft", {"T1": "5"})
    student.press(older, "Submit answers", {"T1": "6"})
    with course.database.writing() as session:
        session.get_one(Course, course.id).archived_at = now()
    for path in ("", "/attempts/1", "/attempts/1/marks", "/practice", "/question"):
        page = student.get(form + path)
        controls = page.html.select("button, textarea, select, input:not([type=hidden])")
        assert [
            each
            for each in controls
            if not each.find_parent("header") and not each.find_parent(disabled=True)
        ] == [], path
        assert page.status == 200 and "Query a mark" not in page.text
