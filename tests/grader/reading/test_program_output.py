"""Answers as algebra programs print them: units inside brackets, and base units."""

import pytest

from grader.messages import Refusal
from grader.reading.numbers import Ambiguous, read_number
from grader.units import parse_unit

READ = {
    (-2.7, "kN*m"): [
        "-(2.7*kN*m)", "−(2,7 кН·м)", "(-2.7 kNm)", "-[2700 N m]", "-( 2.7 kN·m )", "-((2.7*kN)*m)", "-(2.7*(kN*m))",
        "-(27*kN*m)/10", "-((27*kN*m)/10)", "-2*(1.35 kN*m)", "T = -(2.7e3*N*m)", "-(2700*kg*m^2)/s^2", "(-2.7)*kN*m",
        "-10^-3*(2700 kN*m)",
    ],
    (2.7, "kN*m"): [
        "(2,7 кН·м)", "-(-2.7 kN*m)", "2700 kg*m^2/s^2", "2700 kg m2 s-2", "2700 кг·м²/с²", "2700 kgm^2/s^2",
        "2700*kg*m**2/s**2", "2700 m^2*kg*s^-2", "2700 kg*m*m/s/s", "2700 (kg*m/s^2)*m", "2.7 t*m^2/s^2",
        "2.7e10 g*cm^2/s^2", "2700 千克·米²/秒²",
    ],
    (85, "MPa"): ["85e6 kg/(m*s^2)", "8.5e7 kg·m⁻¹·s⁻²", "(85*N)/mm^2", "85e6 kg/m/s^2", "(85 MPa)"],
    (3, "kW"): ["3000 kg*m^2/s^3"],
    (3, "kN"): ["3000 kg*m/s^2"],
    (-1.5, "deg"): ["-(1°30′)", "-(1 1/2 deg)"],
    (9.80665, "W"): ["1 kg*m/s"],
}  # fmt: skip


@pytest.mark.parametrize(("text", "expected"), [(text, key) for key, texts in READ.items() for text in texts])
def test_it_is_read(text, expected):
    assert read_number(text, parse_unit(expected[1]), "en") == pytest.approx(expected[0])


@pytest.mark.parametrize(
    "text",
    [
        "1/(2 kN*m)", "2^(3 kN*m)", "(2 kN*m)^2", "√(4 kN*m)", "(2 kN*m)+3", "3+(2 kN*m)", "3-(2 kN*m)", "50 (48.7 kN*m)",
        "(2 kN*m)(3)", "(2 kN*m", "(2 kN*m]", "(2 kN*m))", "(40-50 kN*m)", "(2 kN)", "(2 kN*m)/0", "(2 kN*m) 3",
        "((((((2 kN*m))))))", "2 kgf*m^2/s^2", "2 kg*m/s^2", "2 kg*m^2", "2 kg*m^2/s",
    ],
)  # fmt: skip
def test_it_is_refused(text):
    with pytest.raises(Refusal):
        read_number(text, parse_unit("kN*m"), "en")


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("-(1,234 kN*m)", {"-(1.234 kN*m)", "-(1234 kN*m)"}),
        ("-(2 mn·m)", {"-(2 MN·m)", "-(2 mN·m)"}),
        ("(2*105 N*m)", {"(2*10^5 N*m)", "(2*(105) N*m)"}),
    ],
)
def test_a_doubt_inside_brackets_is_still_asked(text, readings):
    with pytest.raises(Ambiguous) as doubt:
        read_number(text, parse_unit("kN*m"), "en")
    assert set(doubt.value.readings) == readings
