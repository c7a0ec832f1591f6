"""An instructor tries a problem as a student."""

import re

import pytest

from gradebook.authoring.own_problems import add_problem
from tests.support.answering import change_assignment
from tests.web.test_permissions import everything_in
from tests.web.test_problem_texts import ROD, SOURCE, course_with
from variants.problem_files.loading import load_problem


def stress_on(page):
    area, force = map(float, re.search(r"A = (\d+) cm² carries F = (\d+) kN", page.text).groups())
    return force / area * 10


def verdict_on(page):
    return page.html.select_one("#answer-sigma-note .verdict")["class"][-1]


def test_a_sample_is_marked_and_nothing_is_stored(database, course, instructor):
    own = add_problem(*course.as_instructor, course.id, ROD)
    first = instructor.get(instructor.get(f"/edit/problem/{own}/text").link("Try as a student"))
    other, before = instructor.get(first.link("Other numbers")), everything_in(database)
    assert stress_on(first) != stress_on(other) and not first.html.find(id="solution")
    for page in (first, other):
        assert verdict_on(instructor.press(page, "Check", {"sigma": f"{stress_on(page):.2f}"})) == "correct"
    checked = instructor.press(other, "Check", {"sigma": f"{3 * stress_on(other):.2f}"})
    assert "xx hint" in checked.text and "xx it is" in checked.html.find(id="solution").text
    unreadable = instructor.press(other, "Check", {"sigma": "much"})
    assert unreadable.status == 422 and not unreadable.html.find(id="solution")
    address = other.html.find(id="answers")["data-preview"]
    assert b"MPa" in instructor.post(address, other.filled("Check", {"sigma": "2 GPa"})[1]).content
    assert everything_in(database) == before


@pytest.mark.parametrize(("tolerance", "verdict"), [(0.01, "wrong"), (0.05, "correct")])
def test_a_draft_is_tried_on_its_own_variants_and_rules(database, visit, tolerance, verdict):
    course = course_with(database, "rod", ROD)
    change_assignment(course, tolerance=tolerance)
    instructor = visit().sign_in(course.instructor)
    page = instructor.get(instructor.get(f"/assignments/{course.assignment.id}").link("Try as a student"))
    page = instructor.get(page.link("Other numbers"))
    assert stress_on(page) == stress_on(instructor.get("/parts/2/variants/2"))
    assert verdict_on(instructor.press(page, "Check", {"sigma": f"{stress_on(page) * 1.03:.2f}"})) == verdict


def test_the_chosen_scheme_stays_with_other_numbers(course, instructor):
    page = instructor.get(f"/courses/{course.id}/problems/shaft-design/try?scheme=7")
    page = instructor.press(page.link("Other numbers"), "Check", {"T1": "1"})
    assert page.status == 200 and page.html.select_one(".choices [aria-current]").text == "7"


def test_a_problem_without_ranges_says_what_it_lacks(course, instructor):
    problem = load_problem(SOURCE.replace(", choices = [4, 5, 8, 9]", ""), "rod")
    page = instructor.get(f"/edit/problem/{add_problem(*course.as_instructor, course.id, problem)}/try")
    assert "no range to draw from: A" in page.text
