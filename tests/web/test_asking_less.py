"""Steps that are left out, and constants that would not be used."""

from pathlib import Path

import pytest

from gradebook.answering.submitting import submit
from gradebook.authoring.own_problems import add_problem, open_problem
from gradebook.teaching import assignments
from variants.catalogue import built_in_problem
from variants.problem_files.saved_files import read_problem_file
from variants.sampling import draw_variants

EXAMPLE = (Path(__file__).parents[2] / "examples" / "stepped-bar.toml").read_bytes()
TORQUES = ["M_R", "T1", "T2", "T3", "T4"]


@pytest.fixture
def part(course):
    """Of a draft whose variants are drawn at random."""
    drawn = draw_variants(built_in_problem("shaft-design"), 3, "seed")
    course.assignment = assignments.create_assignment(
        *course.as_instructor, course.id, "Draft", 3, drawn, "seed"
    )
    return course.results.parts[0].id


@pytest.mark.parametrize("by", ["unticking", "points"])
def test_the_statement_asks_only_for_the_steps_that_are_left(course, instructor, part, by):
    if by == "unticking":
        instructor.press(f"/edit/part/{part}/asked", "Save", {"asked": TORQUES})
    else:
        others = set(built_in_problem("shaft-design").asked_ids) - set(TORQUES)
        points = {f"points-{part}-{id}": "0" for id in others}
        instructor.press(f"/assignments/{course.assignment.id}/marking", "Save", points)
    course.issue()
    page = instructor.get(f"/parts/{part}/variants/1").html.select_one(".statement").text
    for text in (page, instructor.get(f"/assignments/{course.assignment.id}/handouts.pdf").text):
        assert "Choose the smallest" not in text and "φ(z)" not in text
        assert "is fixed at one end" in text
    assert "Find: MR, T1, T2, T3, T4. Draw the diagrams: T(z)." in page


def test_the_mistakes_of_steps_that_are_left_out_raise_no_warning(instructor, part):
    assert instructor.press(f"/edit/part/{part}/asked", "Save", {"asked": TORQUES}).notices == [
        "Saved, and the variants are drawn again."
    ]


def test_a_statement_in_the_instructors_words_gets_a_line_and_a_warning(course, instructor):
    problem = read_problem_file(EXAMPLE, "")
    own = add_problem(*course.as_instructor, course.id, problem)
    asked = [id for id in problem.asked_ids if id != "N1"]
    assert (
        "may still ask for N1"
        in instructor.press(f"/edit/problem/{own}/asked", "Save", {"asked": asked}).text
    )
    sample = f"/courses/{course.id}/problems/own_{own}"
    assert "Not asked this time: N1" in instructor.get(sample).html.text
    instructor.press(f"/edit/problem/{own}/asked", "Save", {"asked": list(problem.asked_ids)})
    assert "Not asked" not in instructor.get(sample).text


@pytest.mark.parametrize("has_marks", [False, True])
def test_marking_rules_give_that_warning_too(course, instructor, has_marks):
    drawn = draw_variants(read_problem_file(EXAMPLE, ""), 3, "seed")
    course.assignment = assignments.create_assignment(
        *course.as_instructor, course.id, "Own", 3, drawn, "seed"
    )
    course.issue()
    work = course.results.standings[0].work[0]
    if has_marks:
        submit(course.database, work.student.id, work.id, {"N1": "1"}, "en")
    page = instructor.press(
        f"/assignments/{course.assignment.id}/marking", "", {f"points-{work.part_id}-N1": "0"}
    )
    assert "may still ask for N1" in page.text


@pytest.mark.parametrize(
    "typed", [{"default-a": "1.5"}, {"choices-G": "70; 75"}, {"default-G": "70", "choices-G": "70; 75"}]
)
def test_a_constant_beside_a_range_or_a_list_is_refused(instructor, part, typed):
    page = instructor.press(f"/edit/part/{part}", "Save", typed)
    assert page.status == 422 and "Clear the one that you do not want" in page.text
    assert typed.items() <= page.fields("main").items()


def test_a_constant_that_the_table_overrules_is_refused(course, instructor):
    course.assignment = course.new_assignment("From a table")
    address = f"/edit/part/{course.results.parts[0].id}"
    cleared = {"default-a": "1.5", "from-a": "", "to-a": "", "step-a": ""}
    assert "a: Constant: Your table gives this value, so" in instructor.press(address, "Save", cleared).text
    assert instructor.press(address, "Save", {"default-G": "79"}).notices == ["Saved."]


def test_a_constant_replaces_the_ranges_of_schemes(course, instructor):
    source = built_in_problem("shaft-design").source.replace(
        "2.let =", "1.givens.a.choices = [1.1, 1.2]\n2.let =", 1
    )
    own = add_problem(*course.as_instructor, course.id, read_problem_file(source.encode(), ""))
    instructor.press(
        f"/edit/problem/{own}", "Save", {"default-a": "1.5", "from-a": "", "to-a": "", "step-a": ""}
    )
    drawn = draw_variants(open_problem(*course.as_instructor, own)[0], 32, "seed")
    assert {variant.values["a"] for variant in drawn} == {1.5}
