"""The key of `unsymmetric-bending`, against PyNiteFEA and sectionproperties on what the figures show."""

import math

import numpy as np
import pytest

from grader.messages import Refusal
from grader.solving import Variant, solve
from tests.validation.bent_members import Member, changed, figures_of, outline_of
from tests.validation.random_sections import measured
from variants.catalogue import built_in_problem
from variants.sampling import draw_variants, sample_variant
from variants.vetting.self_test import marked
from variants.vetting.soundness import solved

PROBLEM = built_in_problem("unsymmetric-bending")


def section_of(variant, figure):
    if "profile" not in variant.values:
        return measured(outline_of(figure))
    columns = variant.layout.givens["profile"].table.columns
    return {id: columns[id].values[int(variant.values["profile"]) - 1] for id in ("I_x", "I_y", "W_x", "W_y")}


def pointing(row):
    words = row.word("toward").split("-")
    x, y = ("right" in words) - ("left" in words), ("up" in words) - ("down" in words)
    angle = row.number("angle") if x and y else math.pi / 2 * abs(x)
    return np.array([x * math.sin(angle), y * math.cos(angle)])


def expected_for(variant):
    (figure,), views = figures_of(variant, "loaded-section"), figures_of(variant, "beam")
    found, length = section_of(variant, figure), variant.values["l"]
    places = [row.number("at") for view in views for row in view.rows("forces")]
    beam = Member([0, length / 2, length, *places], variant.values["E"], found["I_x"], found["I_y"])
    for row in views[0].rows("supports"):
        beam.hold(row.number("at"), row.word("kind") == "fixed", row.word("kind") != "roller")
    # What points up the page in each view: against the first load, and then along x.
    ups = [-pointing(figure.rows("loads")[0]), np.array([1.0, 0])]
    for view, up, drawn in zip(views, ups, figure.rows("loads"), strict=False):
        for row in view.rows("forces"):
            beam.load(row.number("at"), row.number("value") * up)
            assert row.number("value") * up @ pointing(drawn) >= 0
        for row in view.rows("couples"):
            beam.load(row.number("at"), (0, 0), row.number("value") * up)
        for row in view.rows("distributed"):
            beam.spread(row.number("from") * up)
    beam.solve()

    vertical, horizontal = max(map(beam.moments, beam.places), key=lambda each: math.hypot(*each))
    for row in figure.rows("points"):
        x, y = np.sign([row.number("x"), row.number("y")])
        found[f"sigma_{row.word('name').strip('$')}"] = (
            -vertical * y / found["W_x"] - horizontal * x / found["W_y"]
        )
    u, v = max(map(beam.deflection, beam.places), key=lambda each: math.hypot(*each))
    largest = abs(vertical) / found["W_x"] + abs(horizontal) / found["W_y"]
    return found | {
        "M_x": abs(vertical),
        "M_y": abs(horizontal),
        "beta": math.atan(-horizontal / found["I_y"] / (vertical / found["I_x"])),
        "sigma_max": largest,
        "strong_enough": bool(largest <= variant.values["sigma_allow"]),
        "f_x": abs(u),
        "f_y": abs(v),
        "f": math.hypot(u, v),
    }


def require_agreement(variant):
    key, expected = solved(variant)[0].values, expected_for(variant)
    for step in variant.layout.asked:
        assert key[step.id] == pytest.approx(expected[step.id], rel=1e-6, abs=1e-11), (
            step.id,
            variant.givens,
        )


def test_every_answer_of_every_scheme_agrees_with_the_solvers():
    variants = draw_variants(PROBLEM, 18, "validation")
    assert {variant.scheme for variant in variants} == set(PROBLEM.schemes)
    for variant in variants:
        require_agreement(variant)


@pytest.mark.parametrize(
    ("scheme", "givens"),
    [
        (1, {"phi": 0}),
        (4, {"phi": 80, "b": 30}),
        (13, {"F2": 0}),
        (6, {"l": 3, "a": 1.5}),
        (17, {"l": 2, "a": 2}),
    ],
)
def test_a_booklets_odd_rows_have_the_right_key(scheme, givens):
    require_agreement(changed(PROBLEM, scheme, **givens))


@pytest.mark.parametrize(
    ("scheme", "givens", "cause"),
    [(1, {"phi": 90}, "less than 90°"), (3, {"t": 7}, "no hollow"), (6, {"a": 3}, "too great")],
)
def test_impossible_rows_are_refused(scheme, givens, cause):
    with pytest.raises(Refusal, match=cause):
        solved(changed(PROBLEM, scheme, **givens))


def test_the_axis_may_be_given_by_either_half_and_magnitudes_with_a_minus():
    variant = sample_variant(PROBLEM, 2)
    key = solve(variant).answers
    answers = {
        **key,
        "beta": key["beta"] + 180,
        "M_x": -key["M_x"],
        "f_y": -key["f_y"],
        "strong_enough": "yes",
    }
    assert key["strong_enough"]
    assert marked(variant, {id: str(value) for id, value in answers.items()}).score == 1


def test_the_published_rectangle():
    """Strength of Materials (EngineeringMechanicsOER/StrengthBook, 1e6bcdd), example 9.6: 400 kip·in at 65°."""
    givens = {"M0": 45.194, "phi": 65, "b": 38.1, "h": 20.32, "l": 1, "E": 10, "sigma_allow": 20}
    key = solved(Variant(PROBLEM, "1", {"scheme": 5, **givens}))[0].values
    assert (key["sigma_max"], abs(key["beta"])) == pytest.approx((15582151.4, 0.548033385), rel=0.015)
