"""Every expectation here and in typed_answers.json is model-labelled: none comes from a real class."""

import json
from math import pi, sqrt
from pathlib import Path

import pytest

from grader.messages import Refusal
from grader.reading.characters import normalised
from grader.reading.numbers import LANGUAGES, MAX_LENGTH, Ambiguous, read_number
from grader.units import parse_unit

SAMPLE = json.loads(Path(__file__).with_name("typed_answers.json").read_text(encoding="utf-8"))


def read(text, unit="", language="en"):
    return read_number(text, parse_unit(unit), language)


def close_to(value):
    return pytest.approx(value, rel=1e-11, abs=0)


@pytest.mark.parametrize("case", SAMPLE, ids=lambda case: case["kind"])
def test_sample(case):
    if case["value"] is None:
        with pytest.raises(Refusal):
            read(case["typed"], case["unit"], case["language"])
    else:
        assert read(case["typed"], case["unit"], case["language"]) == close_to(case["value"])


# fmt: off
SAME_IN_EVERY_LANGUAGE = {
    0.5: [".5", ",5", "0,50", "+0.5", "00.5", "½", "1/2", "1⁄2", "1 / 2", "5e-1", "2^-1", "2⁻¹", "０．５", "0，5"],
    0.123: ["0,123", "0.123", ".123", "0。123"],
    -3.6: [*(dash + "3.6" for dash in "-−‐‑‒–—―﹣－➖"), "- 3,6", "(-3.6)", "=-3.6", "T = −3,6."],
    1234.567: ["1234,567", "1234.567", "1 234,567", "1,234.567", "1.234,567"],
    12500: [*(f"12{space}500" for space in " \u00a0\u2009\u202f\u2007\u3000"), "12  500", "12\u200b500"],
    1250000: ["1 250 000", "1,250,000", "1.250.000", "1.250.000,0", "1,25e6", "1 250e3"],
    0.0001234: ["0.000 123 4"],
    1200: [
        "1.2e3", "1,2E+3", "1.2 e3", "1,2е3", "1,2Е+03", "12.e2", "1.2*10^3", "1.2 × 10 ^ 3", "1.2·10³",
        "1,2х10^3", "1,2 Х 10^3", "1.2X10**3", "1.2⋅10^(3)", "1.2*10^{3}", "1.2*10^+3", "1,2.10^3", "1.2.10³",
        "1,2 . 10^3", "1.2 10^3", "1.2(10^3)", "1.2 (10³)", "１．２×１０＾３", "1.2*10^³",
    ],
    0.0012: [
        "1.2e−3", "1.2E - 3", "1.2×10⁻³", "1.2×10-³", "1.2×10¯³", "1.2×10‾³",
        "1.2*10^-3", "1.2x10^(–3)", "12/10^4",
    ],
    1000: ["10³", "10^3", "10**3", "1e3"],
    1.2: ["1.2×10⁰", "1.2*10^0", "1.2 x 10^0"],
    -4: ["-2^2", "-2²", "2*-2", "2*(-2)", "-(1+3)", "(3-11)/2", "1-2-3"],
    14: ["2(3+4)", "2*(3+4)", "2×[3+4]", "(2)(7)", "2+3*4", "2 + 3 * 4", "2x7", "28/2", "(56÷2)/2", "13-(-1)"],
    1.5: ["1 1/2", "1½", "1 ½", "3/2", "(1+1/2)"],
    -2.75: ["-2 3/4", "-2¾"],
    2 * pi: ["2π", "2 π", "2pi", "2*PI", "π*2", "2·π", "2xπ", "2пи", "2𝜋", "2.π", "4π/2"],
    pi * 625 / 4: ["π(25)^2/4", "π*25²/4", "25²π/4"],
    1 / (2 * pi): ["1/(2π)", "1/2/π"],
    sqrt(3) / 2: ["√3/2", "sqrt(3)/2", "3^0.5/2", "3^(1/2)/2", "0.5√3"],
    47.3: [
        "=47.3", "≈ 47,3", "~47.3", "τ=47.3", "τ ≈ 47.3", "τ_max = T/W = 47.3", "τ max = 47.3", "τ₁ = 47.3",
        "T2 = 47.3", "|T| = 47.3", "[τ] = 47.3", "τ_{max} = 47.3", "φ(A) = 47.3", "φ_B/A = 47.3", "τ＝４７．３。",
        "d, мм = 47,3", "Ответ: 47,3", "47.3.", " 47.3\n", "\ufeff47.3", "\u200e47\u00ad.3\u2060", "47.3\ufe0f", "𝟒𝟕.𝟑",
    ],
    45: ["Ø45", "d = ⌀ 45 mm"],
    0: ["0", "-0", "0,000", "0e999", "0*5"],
}

REFUSED = {
    "range": [
        "40-50", "40 - 50", "40–50", "50-40", "(40-50)", "40-50 mm", "-3-5", "10-3", "1e3-2e3", "(4-5)*10^3",
        "4*10^3-5*10^3", "40÷50", "40~50", "40～50", "40〜50", "40..50", "40…50", "40 to 50", "40到50",
        "5+-1", "5±1", "5 +/- 1", "5 mm ± 1", "[40,50]", "<5", "≥45",
    ],
    "more than one number": [
        "1 2", "12 15", "12, 15", "12; 15", "1 2345", "1234 567", "1.5 2.5", "12 -15 +3", "50 (48.7)", "0.1(6)",
        "10²3", "π2", "(3)2", "48.7 ≈ 50", "d = 40, D = 50", "d=40 D=50", "5 ft 3 in", "5 m 2", "40 or 50",
        "2 mm + 3 mm", "12、15", "5'3\"", "2+2=4",
    ],
    "do not make one number": [
        "1,23,4", "1.2.3", "1,234,56", "1.234.5", "1,23,456", "12,34.5", "0,123,456", "1,234. mm", "5,",
    ],
    "too large": ["1e999", "1e101", "10^999", "9^(9^9)", "1e99*1e99", "1e" + "9" * 90, "1e100 km"],
    "too small": ["1e-999", "1e-101", "10^-999", "1e-99*1e-99", "1e-99/1e99"],
    "power of a power": ["9**9**9", "2^3^2"],
    "divides by zero": ["1/0", "1/(2-2)"],
    "no real value": ["(-8)^0.5", "√(-1)", "0^-1"],
    "under the root": ["√2π", "√4*10^6"],
    "nested too deeply": ["(" * 6 + "1" + ")" * 6, "(" * 99],
    "too long": ["1" * (MAX_LENGTH + 1), "1" + " " * 10**6, "ﷺ" * 99],
    "does not start with a number": ["nan", "inf", "∞", "mm", "e5", "٤٧", "४७", "五", "①"],
    "no number": ["", " ", "=", "τ =", "."],
    "after the number": ["d, cm = 5", "d (cm) = 5", "d/m = 5", "d min (cm) = 5"],
    "": [
        "-", "--5", "5--1", "12+", "*5", "5*", "(5", "5)", "(5]", "()", "1e", "1e3.5", "0x10", "2×*3", "1_000", "1'234",
        "2₁", "2①", "4٧", "7:3", "5!", "5?", "5k", "1.2万", "1 3/2", "-T = 5", "2T = 5", "47.3 = τ", "47...", "5\0",
    ],
}
# fmt: on


@pytest.mark.parametrize(
    ("text", "value"), [(text, value) for value, texts in SAME_IN_EVERY_LANGUAGE.items() for text in texts]
)
def test_reads_the_same_in_every_language(text, value):
    for language in LANGUAGES:
        assert read(text, "mm", language) == close_to(value)


@pytest.mark.parametrize(
    ("text", "cause"),
    [pytest.param(text, cause, id=text[:20]) for cause, texts in REFUSED.items() for text in texts],
)
def test_refuses_in_every_language(text, cause):
    for language in LANGUAGES:
        with pytest.raises(Refusal) as refusal:
            read(text, "mm", language)
        assert cause in str(refusal.value)
        assert not isinstance(refusal.value, Ambiguous)


@pytest.mark.parametrize(
    ("text", "language", "value"),
    [
        ("1,234e3", "ru", 1234),
        ("1,234*2", "vi", 2.468),
        ("12.500", "ru", 12.5),
        ("2.10^3", "vi", 2000),
        ("8.10²", "vi", 800),
        ("5.10⁻³", "vi", 0.005),
        ("1 200.10^3", "vi", 1.2e6),
        ("2·3", "ru", 6),
        ("8.25^2", "en", 68.0625),
        ("2*105+1", "en", 211),
    ],
)
def test_reads_by_language(text, language, value):
    assert read(text, "", language) == close_to(value)


@pytest.mark.parametrize(
    ("text", "unit", "language", "readings"),
    [
        ("1,234", "kN", "en", {"1.234": 1.234, "1234": 1234}),
        ("1.234", "kN", "vi", {"1,234": 1.234, "1234": 1234}),
        ("T = −1,234 kN·m", "N*m", "zh", {"T = −1.234 kN·m": -1234, "T = −1234 kN·m": -1234e3}),
        ("１，２３４ mm²", "mm^2", "zh", {"1.234 mm²": 1.234, "1234 mm²": 1234}),
        ("1,234e3", "", "en", {"1.234e3": 1234, "1234e3": 1234e3}),
        ("1,234*2", "", "en", {"1.234*2": 2.468, "1234*2": 2468}),
        ("1,000+2,000", "", "en", {"1.000+2.000": 3, "1000+2000": 3000}),
        ("1,234 567", "", "en", {"1.234 567": 1.234567, "1234567": 1234567}),
        ("1.500.10³", "", "vi", {"1,500.10³": 1500, "1500.10³": 1.5e6}),
        ("8.10^2", "", "en", {"8*10^2": 800, "8.1^2": 65.61}),
        ("2.10³", "", "ru", {"2*10³": 2000, "2.1³": 9.261}),
        ("5,10^2", "", "vi", {"5*10^2": 500, "5,1^2": 26.01}),
        ("1-1/2 in", "in", "en", {"1 1/2 in": 1.5, "1-(1/2) in": 0.5}),
        ("0.10^2", "", "vi", {"0*10^2": 0, "0.1^2": 0.01}),
        ("1.2*10-3", "", "en", {"1.2*10^-3": 0.0012, "1.2*(10)-3": 9}),
        ("2*10-3. m", "m", "en", {"2*10^-3. m": 0.002, "2*(10)-3. m": 17}),
        ("2×105", "", "zh", {"2×10^5": 2e5, "2×(105)": 210}),
        ("2*10e3", "", "en", {"2*10^3": 2e3, "2*1e4": 2e4}),
        ("1/2π", "", "en", {"(1/2)π": pi / 2, "1/(2π)": 0.5 / pi}),
        ("6/2(1+2)", "", "en", {"(6/2)(1+2)": 9, "6/(2(1+2))": 1}),
        ("24/8*10^3", "", "en", {"(24/8)*10^3": 3000, "24/(8*10^3)": 0.003}),
        ("24/8.10^3", "", "vi", {"(24/8).10^3": 3000, "24/(8.10^3)": 0.003}),
        ("9^1/2", "", "en", {"9^(1/2)": 3, "9^(1)/2": 4.5}),
        ("47·3", "", "zh", {"47.3": 47.3, "47 * 3": 141}),
        ("2 mn·m", "N*m", "en", {"2 MN·m": 2e6, "2 mN·m": 2e-3}),
        ("100 кгсм", "kgf*m", "ru", {"100 kgf·cm": 1, "100 kgf·m": 100}),
        (
            "1,500 mw",
            "W",
            "en",
            {"1.500 MW": 1.5e6, "1.500 mW": 1.5e-3, "1500 MW": 1.5e9, "1500 mW": 1.5},
        ),
    ],
)
def test_offers_each_reading(text, unit, language, readings):
    with pytest.raises(Ambiguous) as doubt:
        read(text, unit, language)
    assert doubt.value.readings == tuple(readings)
    for reading, value in readings.items():
        assert read(reading, unit, language) == close_to(value)
        assert reading in str(doubt.value)


def test_a_fault_of_every_reading_is_reported_instead_of_the_doubt():
    with pytest.raises(Refusal, match="cannot be converted") as refusal:
        read("1,234 kN", "MPa")
    assert not isinstance(refusal.value, Ambiguous)


@pytest.mark.parametrize(
    ("text", "degrees"),
    [
        ("1°30′", 1.5),
        ("-1°30′", -1.5),
        ("−0°30'", -0.5),
        ("1° 30’ 36”", 1.51),
        ("1°30'36''", 1.51),
        ("1°7,5′", 1.125),
        ("2°36″", 2.01),
        ("30′", 0.5),
        ("30'36\"", 0.51),
        ("1度30分", 1.5),
        ("1 độ 30 phút", 1.5),
        ("1 град. 30 мин.", 1.5),
        ("1⁰30′", 1.5),
        ("1.5º", 1.5),
        ("1.5˚", 1.5),
        ("1,5⁰", 1.5),
        ("10⁰", 10),
        ("30^0", 30),
        ("30^o", 30),
        ("π/6 rad", 30),
    ],
)
def test_angles(text, degrees):
    assert read(text, "deg") == close_to(degrees)
    assert read(text, "rad") == close_to(degrees * pi / 180)


@pytest.mark.parametrize(
    "text", ["1°60′", "1°30′75″", "1.5°30′", "1°30", "1°-30′", "1°30.5′20″", "5°C", "5℃"]
)
def test_refuses_malformed_angles(text):
    with pytest.raises(Refusal):
        read(text, "deg")


@pytest.mark.parametrize(
    ("text", "unit", "value"),
    [
        ("0°30′/m", "deg/m", 0.5),
        ("0,5⁰/м", "deg/m", 0.5),
        ("0,021 1/м", "rad/m", 0.021),
        ("31.415 1/s", "rad/s", 31.415),
        ("0.02 (1/m)", "rad/m", 0.02),
        ("47,3 (MPa)", "MPa", 47.3),
        ("47.3[MPa]", "MPa", 47.3),
        ("47,3, МПа", "MPa", 47.3),
        ("47.3*MPa", "MPa", 47.3),
        ("47. MPa.", "MPa", 47),
        ("47.3㎫", "MPa", 47.3),
        ("(2+3) kN", "N", 5000),
        ("1 1/2 in", "mm", 38.1),
        ('1½"', "mm", 38.1),
        ("2pi rad", "rev", 1),
        ("2 psi", "psi", 2),
        ("2e3 m", "km", 2),
        ("5%", "", 0.05),
        ("5", "%", 5),
    ],
)
def test_finds_where_the_unit_starts(text, unit, value):
    assert read(text, unit, "ru") == close_to(value)


def test_a_raised_zero_is_never_read_as_a_power_of_one():
    with pytest.raises(Refusal, match="cannot be converted"):
        read("47⁰", "MPa")


def test_minus_zero_is_zero():
    assert [str(read(text, "mm")) for text in ("-0", "−0,0", "-0 m")] == ["0.0"] * 3


def test_normalising_keeps_powers_and_indices_apart_from_digits():
    assert normalised(" １０³\u00a0 ×\u200b2₁ ") == "10^3 *2₁"
