import math
import re

import numpy as np
import pytest

from grader.marking import mark
from grader.mechanics.shafts.sections import Circle
from grader.mechanics.shafts.solution import Along
from grader.messages import Refusal
from grader.reading.answers import read_sheet
from sheets.figures.drawing import statement_drawings
from sheets.figures.scene import PLOT, Label, Path
from sheets.text import as_plain
from tests.validation.engine.cases import FOOT, INCH, POUND, PSI
from tests.validation.round_shafts import answers, cantilever, drawn_keys
from variants.catalogue import built_in_problem
from variants.sampling import draw_variants
from variants.simulated_students import SimulatedStudent

ID = "shoulder-fillet"


def pilkey(D, d, r):
    """Formulas for Stress, Strain, and Structural Matrices."""
    x, y = (D - d) / 2 / r, (D - d) / D
    c1 = 0.905 + 0.783 * x**0.5 - 0.075 * x
    c2 = -0.437 - 1.969 * x**0.5 + 0.553 * x
    c3 = 1.557 + 1.073 * x**0.5 - 0.578 * x
    c4 = -1.061 + 0.171 * x**0.5 + 0.086 * x
    return c1 + c2 * y + c3 * y**2 + c4 * y**3


def test_keys_agree_with_the_general_solver_and_the_fit():
    for key in drawn_keys(ID):
        given = key.variant.values
        D, d, n = given["D"], given["d"], given.get("n", 0)
        T = given.get("T") or given["P"] / n
        shaft = cantilever((1, Circle(D), 80e9, 0), (1, Circle(d), 80e9, T))
        Kt, Kt2 = pilkey(D, d, given["r"]), pilkey(D, d, given["r2"])
        allowed, allowed2 = (T * given["tau_allow"] / (factor * shaft.tau_max) for factor in (Kt, Kt2))
        expected = {
            "T_shaft": T,
            "W": T / shaft.tau_max,
            "tau_nom": shaft.tau_max,
            "W_D": T / shaft.at(Along.STRESS, 0),
            "tau_D": shaft.at(Along.STRESS, 0),
            "Kt": Kt,
            "tau_max": Kt * shaft.tau_max,
            "strong_enough": allowed >= T,
            "T_allow": allowed,
            "P_allow": allowed * n,
            "Kt2": Kt2,
            "T_allow2": allowed2,
            "P_allow2": allowed2 * n,
        }
        for step in key.variant.layout.asked:
            assert key.values[step.id] == pytest.approx(expected[step.id], rel=1e-7, abs=0), step.id


def printed_curves(scene):
    """By D/d, the points (r/d, Kt) of each curve, scaled by the numbers that are printed on the axes."""
    labels = [(as_plain(shape.text), shape) for shape in scene.shapes if isinstance(shape, Label)]
    ticks = [(float(text), label) for text, label in labels if re.fullmatch(r"[\d.]+", text)]
    across = [(label.at[0], value) for value, label in ticks if label.anchor == "middle"]
    up = [((label.box.top + label.box.bottom) / 2, value) for value, label in ticks if label.anchor == "end"]
    to_ratio, to_factor = (np.poly1d(np.polyfit(*zip(*axis, strict=True), 1)) for axis in (across, up))
    lines = [shape.lines[0] for shape in scene.shapes if isinstance(shape, Path) and shape.stroke == PLOT]
    curves = [np.array(line) for line in lines if len(line) > 2]
    ratios = [float(text.split("=")[1]) for text, _ in labels if text.startswith("D/d")]
    return {q: (to_ratio(xy[:, 0]), to_factor(xy[:, 1])) for q, xy in zip(ratios, curves, strict=True)}


def test_the_chart_is_the_same_for_all_and_gives_every_factor():
    variants = draw_variants(built_in_problem(ID), 200, "chart")
    chart = statement_drawings(variants[0])[1].scene
    assert statement_drawings(variants[1])[1].scene == chart
    curves = printed_curves(chart)
    for variant in variants:
        D, d = variant.values["D"], variant.values["d"]
        for r in (variant.values["r"], variant.values["r2"]):
            reaching = {
                ratio: np.interp(r / d, fillets, factors)
                for ratio, (fillets, factors) in curves.items()
                if fillets[0] - 1e-9 <= r / d <= fillets[-1] + 1e-9
            }
            assert min(reaching) - 1e-9 <= D / d <= max(reaching) + 1e-9
            read = np.interp(D / d, list(reaching), list(reaching.values()))
            assert read == pytest.approx(pilkey(D, d, r), rel=0.015)


@pytest.mark.parametrize("error", [0.961, 1.039])
def test_readings_within_four_percent_earn_full_marks(error):
    student = SimulatedStudent(slips=dict.fromkeys(("Kt", "Kt2"), error.__mul__))
    for key in drawn_keys(ID):
        assert mark(key.variant, read_sheet(key.variant.layout, student.sheet(key.variant), "en")).score == 1


def test_beer_and_johnston_sample_problem_3_6():
    """Mechanics of Materials, where the factors are read from a chart."""
    inches = {"D": 7.5, "d": 3.75, "r": 0.5625, "r2": 0.9375}
    sizes = {name: size * INCH * 1e3 for name, size in inches.items()}
    key = answers(ID, scheme=2, **sizes, P=500, n=900, tau_allow=8e3 * PSI / 1e6)
    assert (key["Kt"], key["Kt2"]) == pytest.approx((1.33, 1.20), rel=0.005)
    assert key["P_allow"] * 1e3 / (550 * FOOT * POUND) == pytest.approx(890, rel=0.005)
    assert math.isclose(100 * (key["P_allow2"] / key["P_allow"] - 1), 11, abs_tol=0.5)


@pytest.mark.parametrize(("d", "r", "cause"), [(90, 4, "smaller one"), (50, 1, "fit for Kt")])
def test_an_impossible_shoulder_is_refused(d, r, cause):
    with pytest.raises(Refusal, match=cause):
        answers(ID, scheme=1, D=80, d=d, r=r, r2=10, T=1000, tau_allow=80)
