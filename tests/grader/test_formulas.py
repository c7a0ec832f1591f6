import math

import pytest

from grader.conventions import EXACT
from grader.formulas.checking import sort_of
from grader.formulas.evaluation import Formula
from grader.formulas.parsing import parse_formula
from grader.formulas.sorts import sort_in
from grader.messages import Refusal
from grader.topics import ROUNDED
from grader.units import parse_unit

SORTS = {"d": sort_in(parse_unit("m")), "T": sort_in(parse_unit("N*m"))}


def value(text, convention=EXACT):
    tree = parse_formula(text)
    sort_of(tree, SORTS)
    return Formula(tree).value({"d": 0.05, "T": 1000.0}, convention)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2 * 3^2", 18),
        ("-2^2", -4),
        ("T / polar_modulus(d) / '1 MPa'", 16 * 1000 / (math.pi * 0.05**3) / 1e6),
        ("'40 mm' < d <= '5 cm'", True),
        ("1 if d > '1 m' else 2", 2),
        ("1 if d > 0 else 1 / 0", 1),
        ("round_up(d + '0.1 mm', '5 mm')", 0.055),
        ("round_up(0.1 + 0.2, 0.1)", 0.3),
        ("which_smallest(d, 2 * d, d / 2)", 3),
        ("ramp(d - '1 m') + jump(d) * d", 0.05),
        ("torque_from_power('10 kW', '1400 rpm')", 10_000 / (1400 * math.pi / 30)),
    ],
)
def test_values(text, expected):
    assert value(text) == pytest.approx(expected)


def test_the_rounded_convention_uses_the_textbooks_constants():
    assert value("polar_moment(d)", ROUNDED) == pytest.approx(0.1 * 0.05**4)
    assert value("torque_from_power('10 kW', '1400 rpm')", ROUNDED) == pytest.approx(9740 * 10 / 1400)


def test_loads_that_cancel_give_exactly_zero():
    assert value("0.1 + 0.2 - 0.3") == 0


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("d + T", "dimensions do not match"),
        ("sin(d)", "dimensions do not match"),
        ("x", "not defined"),
        ("open(1)", "not a known function"),
        ("d.real.imag", "not allowed"),
        ("d.real", "is not defined"),
        ("[d for d in T]", "not allowed"),
        ("lambda: 1", "not allowed"),
        ("'words'", "not allowed"),
        ("max(d)", "is written"),
        ("1 +", "not a complete formula"),
        ("9^9^9", "no finite value"),
        ("sqrt(-1)", "no finite value"),
        ("-" * 60 + "1", "nest at most"),
        ("1+" * 300 + "1", "at most 500 characters"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(Refusal, match=cause):
        value(text)
