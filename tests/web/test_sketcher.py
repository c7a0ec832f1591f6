"""The sketcher and the sheet of schemes, without scripts."""

import pytest

from gradebook.authoring.own_problems import add_problem, open_problem
from gradebook.teaching import parts
from grader.problem import SCHEME
from grader.solving import Variant, solve
from tests.support.profiles import joist
from tests.support.sketches import press_on, sketched, with_sketch
from variants.adapting.schemes import in_schemes
from variants.catalogue import built_in_problem

SIMPLE = "pin point-0, roller point-3, forces point-1"


@pytest.fixture
def added(course):
    def added(problem):
        id = add_problem(*course.as_instructor, course.id, problem)
        return f"/edit/problem/{id}/schemes", lambda: open_problem(*course.as_instructor, id)[0]

    return added


def reaction(problem, scheme):
    return solve(Variant(problem, "", {"a": 1, "b": 1, "c": 2, "F": 8, SCHEME: scheme})).answers["R_A"]


def test_nothing_is_stored_until_a_sketch_is_sound_and_nothing_typed_is_lost(instructor, course):
    page = press_on(instructor, f"/edit/new/{course.id}/sketch/beam", "pin point-0", "forces point-1")
    refused = instructor.press(page, "Save", {"segments-0-length": "2 +"})
    assert "Length" in refused.html.select_one("#segments-0-length-fault").text
    assert refused.html.select_one("#segments-0-length")["value"] == "2 +"
    refused = instructor.press(refused, "Save", {"segments-0-length": "a"})
    assert (refused.status, "is a mechanism" in refused.html.select_one(".fault").text) == (422, True)
    assert instructor.get("/edit/problem/1/schemes").status == 404
    assert (
        instructor.press(press_on(instructor, refused, "roller point-3"), "Save").path
        == "/edit/problem/1/schemes"
    )


def test_drawing_on_does_not_excuse_a_form_from_a_newer_change(instructor, added):
    sheet, stored = added(sketched("beam", SIMPLE))
    mine = instructor.get(f"{sheet}/1")
    instructor.press(f"{sheet}/1", "Save", {"forces-0-at": "2"})
    refused = instructor.press(press_on(instructor, mine, "forces point-1"), "Save")
    assert (refused.status, reaction(stored(), 1)) == (409, 4)
    instructor.press(refused, "Save")
    assert reaction(stored(), 1) == -6


def test_two_tabs_each_keep_their_own_scheme(instructor, added):
    sheet, stored = added(with_sketch(sketched("beam", SIMPLE), 2, SIMPLE))
    first, second = (instructor.get(f"{sheet}/{number}") for number in (1, 2))
    instructor.press(first, "Save", {"forces-0-at": "2"})
    instructor.press(second, "Save", {"forces-0-sense": "+"})
    assert [reaction(stored(), number) for number in (1, 2)] == [4, -6]
    assert "already a scheme 1" in instructor.press(f"{sheet}/2", "Save", {"number": "1"}).text


def test_schemes_are_copied_mirrored_and_renumbered(instructor, added):
    sheet, stored = added(sketched("beam", SIMPLE))
    instructor.press(sheet, "Mirrored copy")
    instructor.press(sheet, "Copy")
    refused = instructor.press(sheet, "Save the numbers", {"number-1": "2"})
    assert "Two schemes have the number 2" in refused.text
    instructor.press(refused, "Save the numbers", {"number-1": "2", "number-2": "1", "number-3": "30"})
    assert {number: reaction(stored(), number) for number in stored().schemes} == {1: 2, 2: 6, 30: 6}


def test_a_problem_of_formulas_gains_schemes_by_copying(instructor, added):
    sheet, stored = added(joist())
    assert "Change" not in instructor.press(sheet, "Copy").html.select_one(".schemes").text
    assert stored().schemes == (1, 2)


def test_a_scheme_with_formulas_of_its_own_is_not_redrawn(instructor, added):
    sheet, _ = added(built_in_problem("beam-stresses"))
    page = instructor.get(f"{sheet}/5")
    assert (page.path, "wrong key" in page.notices[0]) == (sheet, True)


@pytest.mark.parametrize(
    ("typed", "status"),
    [
        ({"forces-0-at": "99"}, 200),
        ({"action": "press point-99"}, 200),
        ({"action": "remove segments-7"}, 200),
        ({"forces-0-value": "<b>F"}, 200),
        ({"segments-0-length": "1/0"}, 200),
        ({"segments-0-length": "a^999999"}, 200),
        ({"supports-0-name": ""}, 200),
        ({"forces-0-rest": "[1"}, 400),
        ({"segments-0-rest": None}, 400),
    ],
)
def test_an_odd_sketch_is_shown_or_refused(instructor, added, typed, status):
    sheet, _ = added(sketched("beam", SIMPLE))
    page = instructor.press(f"{sheet}/1", "Redraw the figure", typed)
    assert (page.status, page.html.select("main b")) == (status, [])


def test_a_tables_numbers_never_get_another_unit(instructor, course):
    problem = sketched("beam", SIMPLE)
    row = Variant(problem, "1", {"a": 1, "b": 1, "c": 2, "F": 8, SCHEME: 1})
    part = parts.add_part(*course.as_instructor, course.new_assignment("Draft").id, [row], None)
    text = problem.source.replace('"kN"', '"N"')
    assert (
        "values of F are stored in kN"
        in instructor.press(f"/edit/part/{part.id}/text", "Save", {"text": text}).text
    )


def test_two_tabs_that_add_one_number_both_keep_their_drawing(instructor, added):
    sheet, stored = added(sketched("beam", SIMPLE))
    first, second = (
        press_on(instructor, f"{sheet}/2", "pin point-0", "roller point-3", f"forces point-{point}")
        for point in (2, 1)
    )
    instructor.press(first, "Save")
    for _ in range(2):
        second = instructor.press(second, "Save")
        assert "There is already a scheme 2" in second.text
    instructor.press(second, "Save", {"number": "3"})
    assert [reaction(stored(), number) for number in (2, 3)] == [4, 6]


def test_a_statement_is_asked_about_when_the_supports_change(instructor, added):
    sheet, stored = added(built_in_problem("supported-beam"))
    asked = instructor.press(press_on(instructor, f"{sheet}/1", "erase point-2", "fixed point-0"), "Save")
    assert "The supports" in asked.html.select_one(".fault").text
    text = asked.html.select_one("#statement").text.replace("rests on two supports", "is built in")
    instructor.press(asked, "Save", {"statement": text})
    assert ["is built in" in stored().layout(number).statement for number in (1, 2)] == [True, False]
    kept = press_on(instructor, f"{sheet}/2", "fixed point-0")
    assert instructor.press(kept, "Save", {"fits": "y"}).path == sheet
    assert "statement" not in in_schemes(stored())["schemes"]["2"]
