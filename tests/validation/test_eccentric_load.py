"""The key of `eccentric-load`, against sectionproperties and the stress at every corner of the drawn outline."""

import math
import random

import numpy as np
import pytest
from shapely import MultiPoint

from grader.mechanics.cores import convex_hull, core_of
from grader.messages import Refusal
from grader.solving import Variant
from tests.validation.bent_members import changed, corners_of, figures_of, outline_of
from tests.validation.random_sections import material, measured, random_section
from variants.catalogue import built_in_problem
from variants.sampling import draw_variants
from variants.vetting.soundness import solved

PROBLEM = built_in_problem("eccentric-load")


def stresses(section, force_at, points):
    """Under a unit tension: the plane of stress that has its resultant there."""
    centroid = np.array([section["x_C"], section["y_C"]])
    inertia = [[section["I_y"], section["I_xy"]], [section["I_xy"], section["I_x"]]]
    return 1 / section["A"] + (np.array(points) - centroid) @ np.linalg.solve(inertia, force_at - centroid)


def zero_of(linear):
    return linear(0) / (linear(0) - linear(1))


def expected_for(variant):
    (figure,), given = figures_of(variant, "plane-section"), variant.values
    outline = outline_of(figure)
    found, corners = measured(outline), corners_of(outline)
    points = {row.word("name"): np.array([row.number("x"), row.number("y")]) for row in figure.rows("points")}
    force = given["F"] * (1 if "stretches" in variant.layout.statement else -1)
    centroid, at = np.array([found["x_C"], found["y_C"]]), points["$K$"]
    everywhere = force * stresses(found, at, corners)
    use = max(everywhere.max() / given["sigma_t_allow"], -everywhere.min() / given["sigma_c_allow"])
    found |= {"sigma_max": everywhere.max(), "sigma_min": everywhere.min(), "F_allow": given["F"] / use}
    found |= {
        "i2_x": found["I_x"] / found["A"],
        "i2_y": found["I_y"] / found["A"],
        "y_F": at[1] - centroid[1],
    }
    if "$B$" in points:
        found["sigma_B"] = force * stresses(found, at, points["$B$"])
    for id, way in (("a_x", np.array([1, 0])), ("a_y", np.array([0, 1]))):
        if id in variant.layout.steps:
            found[id] = zero_of(lambda far, way=way: stresses(found, at, centroid + far * way))
    for id, way in (("rho_1", np.array([0, 1])), ("rho_2", np.array([0, -1])), ("rho_3", np.array([1, 0]))):
        found[id] = zero_of(lambda far, way=way: stresses(found, centroid + far * way, corners).min())
    return found


def require_agreement(variant):
    """Circles are polygons here, which costs the last digits."""
    key, expected = solved(variant)[0].values, expected_for(variant)
    for step in variant.layout.asked:
        assert key[step.id] == pytest.approx(expected[step.id.removeprefix("rectangle_")], rel=1e-3), (
            step.id,
            variant.givens,
        )


def test_every_answer_of_every_scheme_agrees_with_the_solver():
    variants = draw_variants(PROBLEM, 36, "validation")
    assert {variant.scheme for variant in variants} == set(PROBLEM.schemes)
    for variant in variants:
        require_agreement(variant)


@pytest.mark.parametrize(
    ("scheme", "givens"),
    [
        (1, {"y_K": -1}),
        (2, {"x_K": -0.5, "y_K": -0.5}),
        (4, {"a": 30}),
        (5, {"b": 60, "h": 5}),
        (8, {"b": 40, "h": 20, "c": 2}),
        (11, {"b": 30, "h": 3}),
        (14, {"c": 40}),
        (18, {"a": 30}),
    ],
)
def test_a_force_in_the_core_or_other_proportions_have_the_right_key(scheme, givens):
    require_agreement(changed(PROBLEM, scheme, **givens))


@pytest.mark.parametrize(
    ("scheme", "givens", "cause"),
    [
        (3, {"x_K": 0}, "only scheme 1"),
        (1, {"y_K": 50}, "outside the section"),
        (14, {"a": 12}, "wider than a flange"),
    ],
)
def test_rows_that_the_formulas_do_not_cover_are_refused(scheme, givens, cause):
    with pytest.raises(Refusal, match=cause):
        solved(changed(PROBLEM, scheme, **givens))


def test_a_force_at_any_corner_of_a_drawn_core_just_brings_the_stress_to_zero():
    chance = random.Random(1)
    for _section in range(6):
        outline = material(random_section(chance))
        section, corners = measured(outline), corners_of(outline)
        centroid = np.array([section["x_C"], section["y_C"]])
        points = [tuple(each - centroid) for each in (*corners, outline.representative_point().coords[0])]
        hull = convex_hull(points)
        assert set(hull) == set(MultiPoint(points).convex_hull.exterior.coords)
        for corner in core_of(hull, *(section[id] for id in ("A", "I_x", "I_y", "I_xy"))):
            assert math.isclose(
                stresses(section, centroid + corner, corners).min() * section["A"], 0, abs_tol=1e-6
            )


def test_the_published_post():
    """Sarkar, Strength of Materials, problem 11.1, as FOSSEE's Python Textbook Companions (d34b2ae) work it."""
    key = solved(Variant(PROBLEM, "1", {"scheme": 1, "F": 10, "y_K": 6, "h": 24, "b": 15}))[0].values
    assert (key["sigma_min"], key["sigma_max"]) == pytest.approx((-694440, 138890), rel=0.015)


def test_the_published_pull_off_both_axes():
    """Strength of Materials (EngineeringMechanicsOER/StrengthBook, 1e6bcdd), example 14.3."""
    givens = {"scheme": 2, "F": 180, "b": 20, "h": 15, "x_K": 4, "y_K": 5, "x_B": -8.5, "y_B": 7.5}
    assert solved(Variant(PROBLEM, "1", givens))[0].values["sigma_B"] == pytest.approx(11.9e6, rel=0.015)
