import random

import pytest

from sheets.statement import wording_warnings
from variants.problem_files.editing import askable_groups, askable_steps, with_points
from variants.problem_files.loading import trusted_problem

SOURCE = """
format = 1
id = "two-schemes"
title = "Two schemes"
statement = "Find the sums."
givens.a = {{ choices = [1] }}

[steps.always]
label = "Always asked"
formula = "a + 1"

[steps.x]
label = "Sometimes asked"
formula = "a + 2"
points = {shared}

[schemes.1]
title = "First"

[schemes.2]
steps.x.points = {own}
"""


@pytest.mark.parametrize(("shared", "own", "by_scheme"), [(1, 0, [3, 0]), (0, 1, [0, 3]), (1, 2, [3, 3])])
def test_new_points_reach_only_the_schemes_that_ask_the_step(shared, own, by_scheme):
    problem = trusted_problem(with_points(SOURCE.format(shared=shared, own=own), {"x": 3}))
    assert [layout.steps["x"].points for layout in problem.layouts] == by_scheme


@pytest.mark.parametrize(
    ("shared", "own", "by_scheme"), [(1, 0, [3, 0]), (1, 0.0, [3, 0]), (0, 1, [0, 3]), (1, 2, [3, 3])]
)
def test_points_that_were_taken_away_return_to_the_same_schemes(shared, own, by_scheme):
    without = with_points(SOURCE.format(shared=shared, own=own), {"x": 0})
    assert [layout.steps["x"].points for layout in trusted_problem(without).layouts] == [0, 0]
    problem = trusted_problem(with_points(without, {"x": 3}))
    assert [layout.steps["x"].points for layout in problem.layouts] == by_scheme


# Scheme 2 has a wall and one segment. Scheme 3 does not ask for the ordinates of Q.
BEAM = """
format = 1
# The instructor's own note.
[givens]
a = { unit = "m", choices = [2] }
F = { unit = "kN", choices = [10] }

[beam]
length = "2 * a"
supports = [{ name = "A", at = "0", kind = "pin" }, { name = "B", at = "a", kind = "roller" }]
forces = [{ at = "2 * a", value = "-F" }]

[schemes.1]  # with an overhang

[schemes.2]
beam.supports = [{ name = "A", at = "0", kind = "fixed" }]

[schemes.3]
beam.ask = ["M"]
"""


def points_of(source, id):
    return [x.steps[id].points if id in x.steps else None for x in trusted_problem(source).layouts]


@pytest.mark.parametrize(
    ("id", "by_scheme"),
    [("R_A", [3, 3, 3]), ("M_A", [None, 3, None]), ("Q1_start", [3, 3, 0]), ("Q2_start", [3, None, 0])],
)
def test_a_written_step_takes_points_loses_them_and_gets_them_back(id, by_scheme):
    source = with_points(BEAM, {id: 3})
    assert points_of(source, id) == by_scheme
    without = with_points(source, {id: 0})
    assert not any(points_of(without, id))
    assert points_of(with_points(without, {id: 3}), id) == by_scheme
    assert "# The instructor's own note." in without


def test_a_change_for_one_scheme_stays_there_when_the_points_change_for_all():
    source = with_points(BEAM + '[steps.R_A]\nschemes = [2]\nlabel = "At the wall"', {"R_A": 2})
    assert points_of(source, "R_A") == [2, 2, 2]
    labels = [x.steps["R_A"].label for x in trusted_problem(source).layouts]
    assert [label == "At the wall" for label in labels] == [False, True, False]


def test_any_run_of_changes_leaves_each_step_with_its_last_points():
    draw, source = random.Random(16), BEAM
    wanted = {step.id: step.points for step in askable_steps(trusted_problem(BEAM))}
    for _ in range(8):
        wanted |= {id: draw.choice([0, 0, 0.5, 2]) for id in draw.sample(sorted(wanted.keys() - {"R_A"}), 4)}
        source = with_points(source, wanted)
        assert {step.id: step.points for step in askable_steps(trusted_problem(source))} == wanted
        assert points_of(source, "Q1_start")[2] == 0


def test_the_steps_of_all_schemes_stand_under_their_headings():
    groups = {x.heading: [step.id for step in x.steps] for x in askable_groups(trusted_problem(BEAM))}
    assert list(groups) == ["Support reactions", "Shear force", "Bending moment"]
    assert groups["Support reactions"] == ["R_A", "M_A", "R_B"]


def test_a_structures_own_statement_needs_no_rewording():
    assert not wording_warnings(trusted_problem(with_points(BEAM, {"R_A": 0})))
    assert wording_warnings(trusted_problem(with_points('statement = "Find $R_A$."' + BEAM, {"R_A": 0})))
