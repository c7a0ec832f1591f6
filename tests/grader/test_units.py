import math
import random

import pint
import pytest

from grader.messages import Refusal
from grader.units import SYMBOLS, Dimension, parse_unit

PINT = pint.UnitRegistry()
# Where pint has another name, or means something else by ours.
IN_PINT = {
    "tf": "force_metric_ton",
    "psf": "lbf/ft**2",
    "Msi": "Mpsi",
    "PS": "metric_horsepower",
    "rev": "revolution",
    "Hz": "revolution/second",
    "degC": "delta_degC",
    "%": "percent",
    "‰": "permille",
    "µε": "ppm",
}


def assert_agrees_with_pint(name, quantity):
    unit = parse_unit(name)
    force, length, time, angle, temperature = unit.dimension
    in_si = quantity.to_base_units()
    assert unit.factor == pytest.approx(in_si.magnitude, rel=1e-12, abs=0)
    expected = {"kilogram": force, "meter": force + length, "second": time - 2 * force, "radian": angle}
    expected["kelvin"] = temperature
    assert dict(in_si.unit_items()) == {base: power for base, power in expected.items() if power}


def in_pint(symbol):
    return PINT.Quantity(1.0, IN_PINT.get(symbol, symbol))


@pytest.mark.parametrize("symbol", SYMBOLS)
def test_each_symbol_agrees_with_pint(symbol):
    assert_agrees_with_pint(symbol, in_pint(symbol))


def test_products_agree_with_pint():
    chance = random.Random(1)
    for _ in range(200):
        a, b, c = chance.choices(list(SYMBOLS), k=3)
        power = chance.randint(2, 4)
        assert_agrees_with_pint(f"{a}*{b}/{c}^{power}", in_pint(a) * in_pint(b) / in_pint(c) ** power)


def test_plain_and_reciprocal_units():
    assert (parse_unit("").factor, parse_unit("").dimension) == (1, Dimension())
    assert (parse_unit("1/cm").factor, parse_unit("1/cm").dimension) == (100, Dimension(length=-1))


@pytest.mark.parametrize(
    "name", ["kNm", "mpa", "*m", "/m", "m*", "1/", "1*m", "m^0", "m^", "кН", "m*" * 20 + "m"]
)
def test_problem_files_have_one_spelling(name):
    with pytest.raises(Refusal, match="not a known unit"):
        parse_unit(name)


def test_printing():
    assert [parse_unit(name).printed for name in ("kN*m^2", "deg/m", "s^-1")] == ["kN·m²", "°/m", "s⁻¹"]
    assert [parse_unit(name).printed for name in ("°C", "degC", "1/°C", "1/K")] == ["°C", "°C", "1/°C", "1/K"]


def test_conversion_leaves_no_float_noise():
    assert parse_unit("mm").from_si(0.07) == 70
    assert parse_unit("deg").to_si(180) == math.pi
