import math

import numpy as np
import pytest

from grader.mechanics.shafts.sections import Tube
from grader.mechanics.shafts.solution import Along
from grader.messages import Refusal
from sheets.figures.drawing import statement_drawings
from sheets.figures.scene import LOAD, Path
from tests.validation.round_shafts import answers, assert_key_is, cantilever, drawn_keys

ID = "strain-gauge"


def direction(angle):
    return np.array([math.cos(angle), math.sin(angle)])


def drawn_sense(variant):
    """+1 where the figure's right-hand torque pushes the near side up, and −1 where down."""
    shapes = statement_drawings(variant)[0].scene.shapes
    heads = [shape.lines[0] for shape in shapes if isinstance(shape, Path) and shape.fill == LOAD]
    (_, tip), *base = max(heads)
    return 1 if tip < base[0][1] else -1


def test_keys_agree_with_the_stress_tensor_under_the_drawn_torque():
    for key in drawn_keys(ID):
        given, gauge = key.variant.values, direction(math.pi / 4)
        T = given.get("M") or given.get("M_w") or key.values["T"]
        G = given["E"] / (2 + 2 * given["nu"]) if "E" in given else key.values["G_test"]
        shaft = cantilever((1, Tube(given["D"], given.get("d", 0)), G, T))
        # On the near side, with x along the axis to the right and y up.
        stress = drawn_sense(key.variant) * shaft.tau_max * np.array([[0, 1], [1, 0]])
        # The key's torque or modulus is right if it reproduces the reading.
        assert gauge @ (stress / (2 * G)) @ gauge == pytest.approx(given["epsilon"])
        normal, along = direction(given["alpha"]), direction(given["alpha"] + math.pi / 2)
        least, greatest = np.linalg.eigvalsh(stress)
        expected = {
            "G": G,
            "G_test": G,
            "T": T,
            "gamma": shaft.at(Along.TWIST_RATE, 0) * given["D"] / 2,
            "W": T / shaft.tau_max,
            "tau": shaft.tau_max,
            "theta": shaft.at(Along.TWIST_RATE, 0),
            "sigma_45": gauge @ stress @ gauge,
            "sigma_alpha": normal @ stress @ normal,
            "tau_alpha": abs(along @ stress @ normal),
        }
        if "tau_u" in given:
            n_tau, n_sigma = given["tau_u"] / ((greatest - least) / 2), given["sigma_u"] / greatest
            expected |= {"n_tau": n_tau, "n_sigma": n_sigma, "fracture": 1 if n_tau < n_sigma else 2}
        else:
            assert key.answers["wood_fracture"] == "grain"
            expected["wood_fracture"] = key.values["wood_fracture"]
        assert_key_is(key, expected)


def test_steel_and_aluminium_break_square_and_cast_iron_on_a_helix():
    found = {
        (key.variant.scheme, key.answers["fracture"]) for key in drawn_keys(ID) if key.variant.scheme < 4
    }
    assert found == {(1, "square"), (2, "helix"), (3, "square")}


def test_gere_example_3_6():
    """Mechanics of Materials: 4 kN·m strains this tube by 0.00107787 when G is 27 GPa."""
    tube = {"D": 80, "d": 60, "epsilon": 1077.87, "alpha": 135, "tau_u": 200, "sigma_u": 300}
    test = answers(ID, scheme=4, **tube, M=4)
    assert [test[id] for id in ("G_test", "tau", "sigma_45", "sigma_alpha")] == pytest.approx(
        [27, 58.2052, 58.2052, -58.2052], rel=1e-4
    )
    assert answers(ID, scheme=3, **tube, E=72, nu=1 / 3)["T"] == pytest.approx(4, rel=1e-4)


@pytest.mark.parametrize(
    ("change", "cause"), [({"d": 80}, "bore"), ({"nu": 0.6}, "Poisson"), ({"epsilon": 0}, "other than zero")]
)
def test_impossible_givens_are_refused(change, cause):
    givens = {"D": 80, "d": 60, "epsilon": 500, "alpha": 30, "E": 70, "nu": 0.3, "tau_u": 200, "sigma_u": 300}
    with pytest.raises(Refusal, match=cause):
        answers(ID, scheme=3, **givens | change)
