import math

import pytest

from grader.marking import mark
from grader.mechanics.shafts.sections import Circle, Rectangle
from grader.mechanics.shafts.solution import Along
from grader.messages import Refusal
from grader.reading.answers import read_sheet
from sheets.figures.drawing import statement_drawings
from sheets.figures.scene import Label
from sheets.text import as_plain
from tests.validation.round_shafts import answers, assert_key_is, cantilever, drawn_keys

ID = "rectangular-bar"


def short_side_stress(a, b, G, theta):
    """Saint-Venant's series, summed term by term. The mean of two partial sums settles its alternation."""
    terms = [
        (-1) ** k * math.tanh((2 * k + 1) * math.pi * a / (2 * b)) / (2 * k + 1) ** 2 for k in range(500)
    ]
    return 8 * G * theta * b / math.pi**2 * (sum(terms) - terms[-1] / 2)


def test_keys_agree_with_the_general_solver():
    for key in drawn_keys(ID):
        given = key.variant.values
        a, b, length, G = (given[name] for name in "ablG")
        unit, expected = cantilever((length, Rectangle(a, b), G, 1)), {}
        if "T" not in given:
            expected["T_strength"] = given["tau_allow"] / unit.tau_max
            expected["T_stiffness"] = given["theta_allow"] / unit.at(Along.TWIST_RATE, 0)
            expected["T_allow"] = min(expected.values())
        T, d = given.get("T") or expected["T_allow"], 2 * math.sqrt(a * b / math.pi)
        bar, round_bar = (cantilever((length, section, G, T)) for section in (Rectangle(a, b), Circle(d)))
        theta = bar.at(Along.TWIST_RATE, 0)
        expected |= {
            "alpha": T / (bar.tau_max * a * b**2),
            "beta": T / (G * theta * a * b**3),
            "gamma": short_side_stress(a, b, G, theta) / bar.tau_max,
            "J_t": T / (G * theta),
            "tau_max": bar.tau_max,
            "tau_short": short_side_stress(a, b, G, theta),
            "theta": theta,
            "phi": bar.twist_end_to_end,
            "d": d,
            "tau_round": round_bar.tau_max,
            "theta_round": round_bar.at(Along.TWIST_RATE, 0),
            "phi_round": round_bar.twist_end_to_end,
            "stress_ratio": bar.tau_max / round_bar.tau_max,
            "twist_ratio": bar.twist_end_to_end / round_bar.twist_end_to_end,
        }
        assert_key_is(key, expected)


def test_interpolating_in_the_printed_table_earns_full_marks():
    keys = drawn_keys(ID)
    table = statement_drawings(keys[0].variant)[1].scene
    cells = [as_plain(shape.text) for shape in table.shapes if isinstance(shape, Label)]
    columns = [tuple(map(float, cells[i : i + 4])) for i in range(0, len(cells), 4) if cells[i][0].isdigit()]
    for key in keys:
        ratio = key.values["a"] / key.values["b"]
        low, high = max(c for c in columns if c[0] <= ratio), min(c for c in columns if c[0] > ratio)
        share = (ratio - low[0]) / (high[0] - low[0])
        read = {
            name: f"{low[i] + share * (high[i] - low[i]):.3f}"
            for i, name in enumerate(("alpha", "beta", "gamma"), 1)
        }
        assert mark(key.variant, read_sheet(key.variant.layout, read, "en")).points == 3


def test_boresi_and_schmidt_example_6_8():
    """Advanced Mechanics of Materials: the length next to the wall carries 750 + 400 N·m."""
    key = answers(ID, scheme=1, a=60, b=40, l=3, T=1150, G=77.5)
    assert key["tau_max"] == pytest.approx(51.86, rel=0.002)


def test_sides_in_the_wrong_order_are_refused():
    with pytest.raises(Refusal, match="long one"):
        answers(ID, scheme=1, a=40, b=60, l=3, T=1150)
