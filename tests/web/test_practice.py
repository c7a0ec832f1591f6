import re
from datetime import timedelta

import pytest

from gradebook.answering import practice
from gradebook.tables import Part, PracticeVariant, now
from gradebook.teaching.parts import append_rows
from grader.solving import solve
from grader.topics import TopicSettings
from tests.support.answering import change_assignment
from variants import sampling


@pytest.fixture
def address(course):
    change_assignment(course, allows_practice=True)
    return f"/work/{course.work().id}/practice"


def current(course):
    return practice.current_practice(course.database, course.work())


def test_practice_is_marked_with_hints_and_a_solution_but_never_graded(student, course, address):
    change_assignment(course, feedback="receipt")
    fields = student.post(f"{address}/new").fields("#answers")
    variant = current(course).variant
    torque = variant.layout.steps["T_max"].from_si(solve(variant).values["T_max"])
    reaction = variant.layout.steps["M_R"].from_si(solve(variant).values["M_R"])
    page = student.post(address, {**fields, "T_max": f"{torque:.4f}", "M_R": f"{-reaction:.4f}"})
    assert "1 of 20 points" in page.text
    assert page.html.select("#answer-M_R-note .remark")
    assert "Worked solution" in student.post(address, {**fields, "show-solution": "1"}).text
    assert (course.work().attempts, course.work().points) == ((), None)


def test_a_student_cannot_choose_the_givens(student, course, address):
    own = course.work().variant.givens
    student.post(f"{address}/new", {name: str(value) for name, value in own.items()})
    assert current(course).variant.givens != own


def test_answers_to_a_replaced_variant_are_not_marked_against_the_new_one(student, course, address):
    older = student.post(f"{address}/new").fields("#answers")
    student.post(f"{address}/new")
    assert student.post(address, {**older, "T1": "1"}).status == 422
    assert current(course).typed == {}


@pytest.mark.parametrize("sense", ["counterclockwise", "clockwise"])
def test_a_draw_that_is_in_the_table_is_refused_under_either_sign_rule(
    student, course, address, monkeypatch, sense
):
    change_assignment(course, signs=TopicSettings(positive_sense=sense))
    student.post(f"{address}/new")
    variant = current(course).variant
    with course.database.writing() as session:
        append_rows(session, session.get_one(Part, course.work().part_id), [variant])
    assert current(course) is None

    monkeypatch.setattr(sampling, "TRIES_PER_VARIANT", 3)
    twin = sampling.Variant(variant.problem, "x", variant.givens)
    monkeypatch.setattr(sampling, "_candidate", lambda *_: twin)
    assert "too few" in student.post(f"{address}/new").text


def test_a_problem_without_ranges_says_so(student, course, address):
    with course.database.writing() as session:
        part = session.get_one(Part, course.work().part_id)
        part.definition, removed = re.subn(r", range = {.*?}", "", part.definition)
    assert removed
    assert "no ranges" in student.post(f"{address}/new").text


@pytest.mark.parametrize("change", [{"allows_practice": False}, {"opens_at": now() + timedelta(days=9)}])
def test_practice_ends_where_it_is_not_offered(student, course, address, change):
    student.post(f"{address}/new")
    change_assignment(course, **change)
    assert "offers no practice" in student.get(f"{address}?solution=1").text
    assert student.post(f"{address}/new").status == 422


@pytest.mark.parametrize("change", [{"scheme": 99}, {"M1": [1, 2]}])
def test_a_variant_that_the_problem_no_longer_takes_gives_way_to_a_new_one(student, course, address, change):
    student.post(f"{address}/new")
    with course.database.writing() as session:
        stored = session.get_one(PracticeVariant, course.work().id)
        stored.givens = stored.givens | change
    assert student.get(address).status == 200
    assert current(course) is None
    student.post(f"{address}/new")
    assert current(course).number == 2


@pytest.mark.parametrize("clicks", ["twice", "in two tabs"])
def test_one_page_gives_one_new_variant(student, course, address, clicks):
    for number, button in enumerate(("Start practising", "Another variant"), 1):
        first = student.get(address)
        for page in (first, first if clicks == "twice" else student.get(address)):
            student.press(page, button)
        assert current(course).number == number
