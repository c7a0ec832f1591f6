import numpy as np
import pytest

from grader.marking import Verdict
from grader.messages import Refusal
from grader.solving import Variant, solve
from tests.support.catalogue import drawn
from tests.support.structures import lost_steps
from tests.validation.columns import (
    BRACED,
    FLAGPOLE,
    PROPPED,
    TWO_FIXED,
    TWO_PINS,
    circle,
    critical_stress,
    length_factor,
    rectangle,
    rows_of,
)
from tests.validation.round_shafts import answers, assert_key_is
from variants.catalogue import built_in_problem
from variants.vetting.self_test import marked

ID = "column-critical-load"
# For bending about x, and about y where that differs.
SUPPORTS = {
    **dict.fromkeys((1, 11, 12, 16), (TWO_PINS,)),
    **dict.fromkeys((5, 10), (PROPPED,)),
    **dict.fromkeys((6, 14, 15), (FLAGPOLE,)),
    2: (TWO_PINS, TWO_FIXED),
    3: (FLAGPOLE, PROPPED),
    4: (TWO_PINS, BRACED),
    7: (PROPPED, TWO_FIXED),
    8: (TWO_FIXED,),
    9: (FLAGPOLE, BRACED),
    13: (TWO_PINS, PROPPED),
}
KSI, INCH = 6.894757e6, 0.0254


def section_of(variant):
    """A, I_x and I_y, or the least moment twice."""
    scheme, given = variant.scheme, variant.values
    b, h, t, d, c = (given.get(name, 0) for name in "bhtdc")
    if scheme <= 7:
        outer = circle(d) if d else rectangle(b, h)
        return outer - bool(t) * (circle(d - 2 * t) if d else rectangle(b - 2 * t, h - 2 * t))
    if scheme >= 15:
        return given["area"], *[given.get("moment") or given["area"] * given["radius"] ** 2] * 2
    name = next(each for each in ("beam", "channel", "angle") if each in given)
    row = rows_of(variant.layout.givens[name].table)[variant.givens[name]]
    if scheme == 11:
        return row["A"], row["I_min"], row["I_min"]
    arm = {12: c / 2 + row.get("z_0", 0), 13: row["b"] - row.get("z_0", 0), 14: c / 2}.get(scheme, 0)
    return np.array([row["A"], row["I_x"], row["I_y"] + row["A"] * arm**2]) * (2 if arm else 1)


def test_the_key_of_every_scheme():
    regimes = set()
    for variant in drawn(ID)[:80]:
        given, supports = variant.values, SUPPORTS[variant.scheme]
        area, *moments = section_of(variant)
        radii = np.sqrt(np.array(moments) / area)
        slenderness = np.array([length_factor(supports[0]), length_factor(supports[-1])]) * given["l"] / radii
        is_timber = variant.scheme in (3, 4)
        stress = critical_stress(max(slenderness), given["E_timber" if is_timber else "E"], is_timber)
        regimes.add(int(np.digitize(max(slenderness), [61.4, 100])))
        expected = {
            "A": area,
            **dict(zip(("i_x", "i_y", "lambda_x", "lambda_y"), (*radii, *slenderness), strict=True)),
            "i_min": min(radii),
            "lambda_max": max(slenderness),
            "sigma_cr": stress,
            "F_cr": stress * area,
            "sigma": given["F"] / area,
            "F_allow": stress * area / given["n_req"],
            "n": stress * area / given["F"],
            "is_stable": bool(stress * area >= given["n_req"] * given["F"]),
        }
        assert_key_is(solve(variant), expected)
    assert regimes == {0, 1, 2}


def test_a_published_cantilever_by_euler():
    """EngineeringMechanicsOER/StrengthBook (1e6bcdd9786c), chapter 15, example 15.2."""
    section = {"area": 8.84 * INCH**2 * 1e4, "moment": 16.7 * INCH**4 * 1e8}
    key = answers(ID, scheme=15, F=100, l=96 * INCH, E=29000 * KSI / 1e9, **section)
    assert (key["F_cr"], key["sigma_cr"]) == pytest.approx((576.934, 101.353), rel=0.005)


def test_a_published_column_by_yasinsky():
    """The worked output of sopromat.xyz/calculators/?name=BucklingCriticalForce."""
    key = answers(ID, scheme=16, F=100, l=6, radius=7.54, area=44, a0=310, b0=1.14)
    assert (key["lambda_max"], key["F_cr"]) == pytest.approx((79.6, 964), rel=0.002)


def test_a_rectangle_that_lies_flat_buckles_about_x():
    upright, flat = (answers(ID, scheme=1, F=100, l=2, b=b, h=h) for b, h in ((50, 80), (80, 50)))
    assert flat["lambda_max"] == flat["lambda_x"] == pytest.approx(upright["lambda_y"])
    assert flat["F_cr"] == pytest.approx(np.pi**2 * 200e9 * 0.08 * 0.05**3 / 12 / 2**2 / 1000)


@pytest.mark.parametrize(
    ("givens", "message"),
    [
        ({"scheme": 6, "d": 40, "t": 20}, "leave a hollow"),
        ({"scheme": 7, "b": 40, "h": 90, "t": 25}, "leave a hollow"),
        ({"scheme": 14, "beam": "20", "c": 60}, "overlap"),
        ({"scheme": 5, "d": 40, "b0": 11.4}, "above zero"),
    ],
)
def test_an_impossible_column_is_refused(givens, message):
    with pytest.raises(Refusal, match=message):
        answers(ID, F=100, l=2, **givens)


def by_hand(mu=0.5, pick=max, pi_squared=np.pi**2, limit=100):
    """I-beam No. 20 (26.8 cm², 1840 and 115 cm⁴), 3.3 m long and fixed at both ends, under 250 kN."""
    i_x, i_y = np.sqrt(np.array([1840, 115]) / 26.8)
    slenderness = pick(mu * 330 / i_x, mu * 330 / i_y)
    stress = pi_squared * 2e5 / slenderness**2 if slenderness >= limit else min(310 - 1.14 * slenderness, 240)
    force = stress * 2.68
    numbers = [i_x, i_y, mu * 330 / i_x, mu * 330 / i_y, slenderness, stress, force, 250 / 2.68, force / 2]
    variant = Variant(built_in_problem(ID), "1", {"scheme": 8, "beam": "20", "l": 3.3, "F": 250})
    typed = [*(f"{each:.4g}" for each in (*numbers, force / 250)), "yes" if force >= 500 else "no"]
    return marked(variant, dict(zip((step.id for step in variant.layout.asked), typed, strict=True)))


@pytest.mark.parametrize(
    ("habit", "step", "mistake"),
    [
        ({"mu": 1}, "lambda_x", "length-factor-left-out"),
        ({"mu": 0.7, "pi_squared": 10}, "lambda_x", "wrong-length-factor"),
        ({"pick": min}, "lambda_max", "larger-moment-in-buckling"),
        ({"limit": 0}, "sigma_cr", "euler-below-limit"),
    ],
)
def test_a_typical_mistake_is_named_and_costs_one_step(habit, step, mistake):
    assert all(each.verdict is Verdict.CORRECT for each in by_hand().steps.values())
    marks = by_hand(**habit)
    assert (lost_steps(marks), marks.steps[step].mistakes) == ([step], (mistake,))
