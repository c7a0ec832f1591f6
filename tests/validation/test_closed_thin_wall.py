import math

import pytest

from grader.conventions import EXACT
from grader.marking.routes import mistaken_formulas
from grader.mechanics.shafts.sections import ThinClosed, Wall
from grader.mechanics.shafts.solution import Along
from grader.messages import Refusal
from tests.validation.engine.cases import FOOT, INCH, POUND, PSI
from tests.validation.round_shafts import answers, assert_key_is, cantilever, drawn_keys

ID = "closed-thin-wall"


def midline(variant):
    """Its corners, counterclockwise from the top right."""
    given = variant.values
    top, height = given["b"], given["h"]
    if variant.scheme == 2:
        top, height = top - 2 * given["t2"] / 2, height - 2 * given["t1"] / 2
    bottom = given.get("b1", top)
    return [(top / 2, height), (-top / 2, height), (-bottom / 2, 0), (bottom / 2, 0)]


def test_keys_agree_with_the_general_solver():
    for key in drawn_keys(ID):
        given, corners = key.variant.values, midline(key.variant)
        edges = list(zip(corners, [*corners[1:], corners[0]], strict=True))
        area = sum(x0 * y1 - x1 * y0 for (x0, y0), (x1, y1) in edges) / 2
        thicknesses = given["t1"], given["t2"], given.get("t3", given["t1"]), given["t2"]
        walls = tuple(Wall(math.dist(*edge), t) for edge, t in zip(edges, thicknesses, strict=True))
        section, T, G = ThinClosed(area, walls), given["T"], given["G"]
        beam, response = cantilever((given["l"], section, G, T)), section.response(G)
        expected = {
            "b_m": walls[0].length,
            "h_m": walls[1].length,
            "s": walls[1].length,
            "A": area,
            "q": beam.tau_max * min(thicknesses),
            **{f"tau{number}": T * stress for number, stress in enumerate(response.stresses, 1)},
            "T_allow": T * given["tau_allow"] / beam.tau_max,
            "S": sum(wall.length / wall.t for wall in walls),
            "J_t": response.stiffness / G,
            "theta": beam.at(Along.TWIST_RATE, 0),
            "phi": beam.twist_end_to_end,
            "U": beam.strain_energy,
        }
        assert_key_is(key, expected)


def test_hibbeler_example_5_12():
    """Mechanics of Materials: 35 N·m along 1.5 m of the tube, and 60 N·m along the other 0.5 m."""
    tube = {"scheme": 2, "b": 40, "h": 60, "t1": 3, "t2": 5, "G": 38, "tau_allow": 50}
    at_wall, at_end = answers(ID, **tube, T=0.035, l=1.5), answers(ID, **tube, T=0.06, l=0.5)
    assert (at_wall["b_m"], at_wall["h_m"]) == (35, 57)
    assert (at_wall["tau2"], at_wall["tau1"]) == pytest.approx((1.75, 2.92), rel=0.004)
    assert at_wall["phi"] + at_end["phi"] == pytest.approx(0.00629, rel=0.004)


def test_pytel_and_kiusalaas_example_3_5():
    """Mechanics of Materials: at 135,017 lb·in per degree, half a degree gives 3600 psi."""
    inches = {"b": 6, "b1": 4, "h": 5, "t1": 0.375, "t2": 0.375, "t3": 0.375}
    sizes = {name: size * INCH * 1e3 for name, size in inches.items()}
    T = 0.5 * 135017 * POUND * INCH
    key = answers(ID, scheme=3, **sizes, l=6 * FOOT, T=T / 1e3, G=12e6 * PSI / 1e9, tau_allow=50)
    assert math.degrees(key["phi"]) == pytest.approx(0.5, rel=0.002)
    assert key["tau2"] * 1e6 / PSI == pytest.approx(3600, rel=0.002)


def test_walls_that_fill_the_box_are_refused():
    with pytest.raises(Refusal, match="fill the section"):
        answers(ID, scheme=2, b=40, h=60, t1=3, t2=20, l=1, T=1, tau_allow=50)


def test_the_mistaken_polar_moment_is_that_of_the_walls_about_their_centroid():
    for key in drawn_keys(ID):
        given, corners = key.variant.values, [complex(*corner) for corner in midline(key.variant)]
        thicknesses = given["t1"], given["t2"], given.get("t3", given["t1"]), given["t2"]
        pieces = [
            (start + (end - start) * (index + 0.5) / 100, t * abs(end - start) / 100)
            for start, end, t in zip(corners, [*corners[1:], corners[0]], thicknesses, strict=True)
            for index in range(100)
        ]
        centroid = sum(at * area for at, area in pieces) / sum(area for _, area in pieces)
        expected = sum(abs(at - centroid) ** 2 * area for at, area in pieces)
        (formula,) = mistaken_formulas(key.variant.layout.steps["J_t"])["polar-moment-for-noncircular"]
        assert formula.value(key.values, EXACT) == pytest.approx(expected, rel=1e-3)
