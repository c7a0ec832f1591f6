"""Habits that students bring from other books. Every sheet is worked by hand, in kN, m and mm."""

import pytest

from grader.marking import Remark, Verdict, mark
from grader.reading.answers import read_sheet
from sheets.figures.own_diagrams import own_plots
from sheets.solution import OwnDiagrams
from sheets.text import as_plain
from tests.support.structures import lost_steps, posed


def supports(*kinds_at):
    return [{"name": name, "at": at, "kind": kind} for name, (kind, at) in zip("ABC", kinds_at, strict=False)]


def marked(variant, answers):
    typed = {id: str(each) for id, each in answers.items() if id in {x.id for x in variant.layout.asked}}
    return mark(variant, read_sheet(variant.layout, typed, "en"))


def reversed_in(answers, *ids):
    return answers | {id: -answers[id] for id in ids}


# 10 kN/m on the last 4 m of 6, so R_A = 40·2/6, and Q is zero 4/3 m into the load.
SPAN = {
    "length": 6,
    "supports": supports(("pin", 0), ("roller", 6)),
    "distributed": [{"start": 2, "end": 6, "from": -10_000}],
}
SPAN_SHEET = {
    **{"R_A": 13.33, "R_B": 26.67, "Q1_start": 13.33, "Q2_end": -26.67, "Q_max": 26.67},
    **{"M1_end": 26.67, "z2_ext": 3.333, "M2_ext": 35.56, "M_max": 35.56},
}


@pytest.mark.parametrize("distance", [1.333, 2.667])
def test_an_extremum_measured_from_elsewhere_is_named_and_costs_one_step(distance):
    marks = marked(posed("beam", SPAN), SPAN_SHEET | {"z2_ext": distance})
    assert (lost_steps(marks), marks.steps["z2_ext"].mistakes) == (["z2_ext"], ("other-origin",))
    assert marks.steps["M2_ext"].verdict is Verdict.CORRECT


def test_its_moment_still_follows_from_a_slipped_reaction():
    slipped = {"R_A": 16, "R_B": 24, "Q1_start": 16, "Q2_end": -24, "Q_max": 24, "M1_end": 32}
    marks = marked(posed("beam", SPAN), slipped | {"z2_ext": 1.6, "M2_ext": 44.8, "M_max": 44.8})
    assert lost_steps(marks) == ["R_A", "z2_ext"]


def test_the_other_sign_rule_for_shear_does_not_excuse_a_blank_extremum():
    sheet = reversed_in(SPAN_SHEET, "Q1_start", "Q2_end")
    del sheet["z2_ext"], sheet["M2_ext"]
    assert lost_steps(marked(posed("beam", SPAN), sheet)) == ["Q1_start", "z2_ext", "M2_ext"]


def test_a_blank_extremum_follows_from_a_diagram_that_does_not_cross_zero():
    sheet = {id: each for id, each in SPAN_SHEET.items() if "_ext" not in id} | {"Q2_end": 3}
    steps = marked(posed("beam", SPAN), sheet).steps
    assert {steps[id].remark for id in ("z2_ext", "M2_ext")} == {Remark.NOT_THERE}


@pytest.mark.parametrize(
    "sheet",
    [
        {"R_A": 16, "R_B": 26.67, "M1_end": 32, "z2_ext": 3.6, "M2_ext": 44.8, "M_max": 44.8},
        {"R_A": 13.33, "R_B": 30, "M1_end": 40, "z2_ext": 3, "M2_ext": 45, "M_max": 45},
    ],
)
def test_where_shear_is_not_asked_the_extremum_follows_from_either_side(sheet):
    variant = posed("beam", SPAN | {"ask": ["M"]}, "[steps.Q_max]\npoints = 0")
    assert len(lost_steps(marked(variant, sheet))) == 1


def test_a_students_diagram_with_an_extremum_is_not_said_to_be_straight():
    variant = posed("beam", SPAN)
    assert "curved" in as_plain(OwnDiagrams(variant, own_plots(variant, {})).caption)


# The force lifts the tip of a 3 m cantilever: θ = Fx(2l − x)/2EI and v = Fx²(3l − x)/6EI.
CANTILEVER = {
    "length": 3,
    "supports": supports(("fixed", 0)),
    "forces": [{"at": 3, "value": 12_000}],
    "stiffness": 6e6,
    "points": [{"name": "C", "at": 2}, {"name": "D", "at": 3}],
}
CANTILEVER_SHEET = {
    **{"R_A": -12, "M_A": -36, "Q1_start": -12, "Q_max": 12, "M1_start": 36, "M_max": 36},
    **{"theta_C": 0.008, "v_C": 9.333, "theta_D": 0.009, "v_D": 18},
}


@pytest.mark.parametrize(
    ("ids", "lost"),
    [
        ((), 0),
        (("R_A", "M_A"), 1),
        (("v_C", "v_D"), 1),
        (("theta_C", "v_C", "theta_D", "v_D"), 1),
    ],
)
def test_one_sign_rule_for_reactions_or_deflections_costs_one_step(ids, lost):
    assert len(lost_steps(marked(posed("beam", CANTILEVER), reversed_in(CANTILEVER_SHEET, *ids)))) == lost


def test_reactions_as_magnitudes_cost_one_step_but_two_of_three_reversed_cost_two():
    """Two equal spans, with 32 kN upward in the middle of the first: 13/32, 22/32 and −3/32 of it."""
    held = supports(("pin", 0), ("roller", 4), ("roller", 8))
    variant = posed("beam", {"length": 8, "supports": held, "forces": [{"at": 2, "value": 32_000}]})
    for reactions, wrong in (((-13, -22, 3), 0), ((13, 22, 3), 1), ((13, 22, -3), 1), ((13, -22, -3), 2)):
        steps = marked(variant, dict(zip(("R_A", "R_B", "R_C"), reactions, strict=True))).steps
        assert sum(each.verdict is Verdict.WRONG for each in steps.values()) == wrong, reactions


def test_the_reactions_of_a_bar_as_magnitudes_cost_one_step():
    segments = [{"length": 3, "area": 1e-3, "E": 2e11}]
    variant = posed("bar", {"fixed": "both", "segments": segments, "forces": [{"at": 1, "value": 90_000}]})
    sheet = {"R_left": 60, "R_right": 30, "N1_start": 60, "N2_start": -30, "u1_end": 0.3}
    sheet |= {"sigma1_start": 60, "sigma2_start": -30, "sigma_max": 60}
    assert len(lost_steps(marked(variant, sheet))) == 1


def test_a_small_redundant_may_come_from_another_that_was_rounded():
    """M_A = Fab(l + b)/2l² = 102.4 kN·m, kept as 102. R_B = (Fa − M_A)/l is then 1.5% off."""
    held = supports(("fixed", 0), ("roller", 7))
    variant = posed("beam", {"length": 7, "supports": held, "forces": [{"at": 1, "value": -128_700}]})
    steps = marked(variant, {"M_A": 102, "R_B": 3.81, "R_A": 125}).steps
    assert {steps[id].verdict for id in ("M_A", "R_A", "R_B")} == {Verdict.CORRECT}
    assert marked(variant, {"R_B": 5}).steps["R_B"].verdict is Verdict.WRONG


def test_the_other_principal_axis_is_named():
    """A right triangle, 6 by 9 cm: I_x = 121.5, I_y = 54 and I_xy = −40.5 cm⁴, so tan 2α = 1.2."""
    part = {"shape": "triangle", "width": 0.06, "height": 0.09, "x": 0.02, "y": 0.03}
    variant = posed("section", {"parts": [part], "ask": ["angle"]})
    for angle in (25.1, 205.1, -154.9):
        assert marked(variant, {"alpha_0": angle}).steps["alpha_0"].verdict is Verdict.CORRECT
    for angle in (115.1, -64.9):
        assert marked(variant, {"alpha_0": angle}).steps["alpha_0"].mistakes == ("other-principal-axis",)
