import pytest

from variants.problem_files.editing import with_points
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
