"""Formulas, units and names as authors type them. Expected values are worked out here, in Python and in SI."""

import math
import random
import re
from contextlib import suppress

import pytest

from grader.conventions import EXACT
from grader.formulas.evaluation import Formula
from grader.formulas.parsing import parse_formula
from grader.messages import Refusal
from grader.reading.numbers import Ambiguous
from variants.problem_files.typed import as_formula, as_name, as_unit

q, a, b, d, h, F, F1, P, M, R_A, alpha = 7e3, 1.3, 2.9, 0.06, 0.21, 11e3, 17e3, 23e3, 31e3, 4.7e3, 0.4
sigma_max, tau, tau_allow = 150e6, 61e6, 80e6
VALUES = {
    **{"q": q, "a": a, "b": b, "d": d, "h": h, "F": F, "F1": F1, "P": P, "M": M, "R_A": R_A, "alpha": alpha},
    **{"sigma_max": sigma_max, "tau": tau, "tau_allow": tau_allow, "lambda_": 90.0, "profile.W_x": 2e-4},
}


def value(formula, values=VALUES):
    return Formula(parse_formula(formula)).value(values, EXACT)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2q", 2 * q),
        ("qa²/2", q * a * a / 2),
        ("qa^2/2", q * a * a / 2),
        ("q.a²/2", q * a * a / 2),
        ("½qa²", q * a * a / 2),
        ("-qa²", -q * a * a),
        ("(-a)²", a * a),
        ("a−(b−h)", a - b + h),
        ("a/(2b)", a / 2 / b),
        ("a÷(b÷h)", a * h / b),
        ("a·-b", -a * b),
        ("a⁻²", 1 / a / a),
        ("a²b", a * a * b),
        ("0,5a", a / 2),
        ("1,5 * a", 1.5 * a),
        ("πd³/16", math.pi * d**3 / 16),
        ("bh³/12", b * h**3 / 12),
        ("2h", 2 * h),
        ("2Pa + M", 2 * P * a + M),
        ("2М", 2 * M),  # Cyrillic
        ("√(a²+b²)", math.hypot(a, b)),
        ("∛a", math.cbrt(a)),
        ("sqrt(0,25)", 0.5),
        ("|a−b|", b - a),
        ("⟨b−a⟩²+⟨a−b⟩", (b - a) ** 2),
        ("a(b+h)", a * (b + h)),
        ("[a+b]h", (a + b) * h),
        ("２ｑ（ａ＋ｂ）", 2 * q * (a + b)),
        ("σ_max/τ", sigma_max / tau),
        ("σₘₐₓ", sigma_max),
        ("σ_{max}", sigma_max),
        ("[τ]−τ", tau_allow - tau),
        ("λ²", 8100),
        ("F₁a", F1 * a),
        ("R_А", R_A),  # Cyrillic
        ("RA·a", R_A * a),
        ("2profile.Wx", 4e-4),
        ("Fcosα", F * math.cos(alpha)),
        ("F sin 30°", F / 2),
        ("cos²α", math.cos(alpha) ** 2),
        ("tg 2α", math.tan(2 * alpha)),
        ("max(0,5a; h)", a / 2),
        ("2 min(a,b)", 2 * a),
        ("round_up(d, 25мм)", 0.075),
        ("2a if a ≥ b else 3b", 3 * b),
        ("0,4 ≤ a/b ≤ 0,5 and τ<[τ]", True),
        ("0,4 ≤ a/b ≤ 0,41 or τ>[τ]", False),
        ("2 m", 2),
        ("a + 20см", a + 0.2),
        ("10 кН", 1e4),
        ("3千牛", 3e3),
        ("'0,5 кН'", 500),
        ("200 GPa", 2e11),
        ("160MPa", 16e7),
        ("200 000 N", 2e5),
        ("2·10⁵ МПа", 2e11),
        ("2,1x10^5 MPa", 2.1e11),
        ("10⁵ Па", 1e5),
        ("10 kN/m*a", 1e4 * a),
        ("10 кН·м", 1e4),
        ("10 kN-m", 1e4),
        ("1,5 м.", 1.5),
        ("10 kN·h", 1e4 * h),
        ("F/2 cm²", F / 2e-4),
        ("12e-6 1/K", 12e-6),
        ("9,81 м/с²", 9.81),
    ],
)
def test_a_spelling_has_its_value(text, expected):
    written = as_formula(text, VALUES, "ru")
    assert value(written) == pytest.approx(expected)
    assert as_formula(written, VALUES, "ru") == written


@pytest.mark.parametrize(
    ("text", "unit", "written"),
    [
        ("2", "m", "'2 m'"),
        ("-1,5", "kN*m", "-'1.5 kN*m'"),
        ("0", "m", "0"),
        ("1/3", "m", "1 / 3 * '1 m'"),
        ("90", "deg", "'90 deg'"),
        ("pi/2", "deg", "pi/2"),
        ("2·10⁵", "MPa", "'200000 MPa'"),
        ("20 см", "m", "'20 cm'"),
        ("2m", "m", "'2 m'"),
        ("2m", "kN*m", "2 * m"),
        ("2h", "m", "2 * h"),
        ("2 kN", "m", "'2 kN'"),
        ("2 т", "kg", "'2 t'"),
        ("5 кг/см2", "MPa", "'5 kgf/cm^2'"),
        ("2F1", "kN", "2 * F1"),
        ("2Р₂", "kN", "2 * P2"),
        ("1,5b", "m", "1.5 * b"),
        ("2Δl", "m", "2 * Delta_l"),
        ("max(0, 5)", "", "max(0, 5)"),
        ("2*b", "m", "2*b"),
    ],
)
def test_the_field_s_unit_and_new_names(text, unit, written):
    assert as_formula(text, ["a"], "ru", unit) == written


@pytest.mark.parametrize(
    ("text", "names", "language", "values"),
    [
        ("a/2b", "a b", "ru", [2 / (2 * 3), 2 / 2 * 3]),
        ("a/bc", "a b c", "ru", [2 / (3 * 5), 2 / 3 * 5]),
        ("2 m", "a b m", "ru", [2, 2 * 5]),
        ("2kN", "k N", "ru", [2000, 2 * 2 * 3]),
        ("a + 10 kN/m", "a m", "ru", [2 + 1e4, 2 + 1e4 / 3]),
        ("2 kN-m", "m", "en", [2000, 2000 - 2]),
        ("2ab", "a b ab", "ru", [2 * 5, 2 * 2 * 3]),
        ("F₁", "F1 F_1", "ru", [2, 3]),
        ("max(0,5a, b)", "a b", "ru", [3, 10]),
        ("1,500a", "a", "en", [3, 3000]),
        ("1.500a", "a", "vi", [3, 3000]),
        ("1/2 m", "", "ru", [0.5, 0.5]),
        ("5 кг/см2", "", "ru", [5 * 9.80665e4, 5e4]),
        ("2e-3a", "a e", "ru", [0.004, 2 * 3 - 3 * 2]),
    ],
)
def test_doubt_is_never_guessed_and_each_advice_can_be_typed(text, names, language, values):
    known = dict(zip(names.split(), (2.0, 3.0, 5.0), strict=False))
    with pytest.raises(Ambiguous, match="Write either") as doubt:
        as_formula(text, known, language)
    found = [value(as_formula(each, known, language), known) for each in doubt.value.readings]
    assert found == pytest.approx(values)


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("c ctgα", "“ctg” is not a known function"),
        ("asin(a)", "“asin” is not a known function"),
        ("√2a", "Put brackets round"),
        ("2a +", "missing"),
        ("σ_экв", "must be Latin letters"),
        ("a" * 501, "at most 500"),
    ],
)
def test_refusals(text, told):
    with pytest.raises(Refusal, match=told):
        as_formula(text, ["a", "c", "alpha"], "en")


@pytest.mark.filterwarnings("ignore::SyntaxWarning")  # Python's parser, on 2if
def test_any_keys_give_a_formula_or_a_refusal():
    keys = [
        *"ab2105.,;()[]|<⟨⟩+-*/^²⁻½√°%'\"_{} мкНπσ₁eE=",
        " if ",
        " else ",
        "max(",
        "sin",
        " kN",
        "lambda",
        "in",
    ]
    rng, read = random.Random(1), 0
    for _ in range(4000):
        text, unit, written = (
            "".join(rng.choices(keys, k=rng.randint(1, 7))),
            rng.choice(["", "m", "1/K"]),
            None,
        )
        with suppress(Refusal):
            written = as_formula(text, ["a", "b"], "en", unit)
        if written is not None:
            parse_formula(written)
            read += 1
    assert read > 100


@pytest.mark.parametrize(
    ("text", "written"),
    [
        *[("kNm", "kN*m"), ("кН·м", "kN*m"), ("kN.m", "kN*m"), ("см⁴", "cm^4"), ("N/mm2", "N/mm^2")],
        *[
            ("千牛", "kN"),
            ("н/мм2", "N/mm^2"),
            ("МПа", "MPa"),
            ("об/мин", "rpm"),
            ("кг", "kg"),
            ("1/°С", "1/degC"),
            ("К", "K"),
        ],
        *[("°/м", "deg/m"), ("kg/m³", "kg/m^3"), ("kg/m3", "kg/m^3"), ("°C", "°C"), ("nm", "nm"), ("", "")],
    ],
)
def test_units(text, written):
    assert as_unit(text) == written


@pytest.mark.parametrize(
    ("text", "told"), [("кг/см2", "either kgf/cm^2 or kg/cm^2"), ("furlong", "not a known unit")]
)
def test_units_in_doubt(text, told):
    with pytest.raises(Refusal, match=re.escape(told)):
        as_unit(text)


@pytest.mark.parametrize(
    ("text", "written"),
    [
        *[("σ_max", "sigma_max"), ("σmax", "sigma_max"), ("R_А", "R_A"), ("F₁", "F1"), ("F_1", "F_1")],
        *[("Δl", "Delta_l"), ("λ", "lambda_"), ("[σ]", "sigma_allow"), ("μ", "mu"), ("Ｍ１", "M1")],
    ],
)
def test_names(text, written):
    assert as_name(text) == written


@pytest.mark.parametrize("text", ["длина", "2a", "a b", "π", "if", ""])
def test_names_that_cannot_be(text):
    with pytest.raises(Refusal, match=r"Latin letters|reserved"):
        as_name(text)


@pytest.mark.parametrize("text", ["max(0,5)", "max(a, b/1,5)"])
def test_a_comma_between_digits_is_asked_about_where_it_could_part_arguments(text):
    with pytest.raises(Refusal, match=r"\d\.5"):
        as_formula(text, ("a", "b"), "ru")
