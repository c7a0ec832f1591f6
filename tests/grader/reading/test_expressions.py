import math
import random

import pytest

from grader.conventions import EXACT
from grader.formulas.evaluation import Formula
from grader.messages import Refusal
from grader.reading.expression_tokens import Vocabulary
from grader.reading.expressions import as_typed, read_expression
from grader.reading.numbers import Ambiguous
from grader.units import parse_unit

VALUES = {"z": 1.5, "q": 4.0, "a": 3.0, "R_A": 7.0, "l1": 2.0, "theta": 0.3, "tau_allow": 80.0}
SPELLINGS = {
    "q": "q",
    "a": "a",
    "RA": "R_A",
    "l1": "l1",
    "θ": "theta",
    "theta": "theta",
    "[τ]": "tau_allow",
    "tauallow": "tau_allow",
}
VOCABULARY = Vocabulary(SPELLINGS, True, "z, q, a")


def read(text, language="en"):
    return read_expression(text, VOCABULARY, parse_unit("kN*m"), language)


def value_of(text, language="en"):
    return Formula(read(text, language).tree).number(VALUES, EXACT)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("12.5z − 2z²", 14.25),
        ("12,5·z-2z^2", 14.25),
        ("z(12.5 - 2z)", 14.25),
        ("-z^2", -2.25),
        ("2^-1z", 0.75),
        ("qa²/2", 18),
        ("q.a.z", 18),
        ("(z-1)(z+1)2", 2.5),
        ("R_Az", 10.5),
        ("R_{A} z", 10.5),
        ("RА*х", 10.5),
        ("l₁ + l_1 + l1", 6),
        ("M_1(z) = R_A z = 7z", 10.5),
        ("z_2 + z₁ + z1", 4.5),
        ("3πa³[τ]/80", 81 * math.pi),
        ("[a + q]z", 10.5),
        ("⟨z − 1⟩² + <z-2> + 5<z-1>^0 + 9<z-2>⁰", 5.25),
        ("|z - a| + 2|z|", 4.5),
        ("√4 + sqrt(a^2) + √q/2", 6),
        ("a sin 2θ + cos²theta", 3 * math.sin(0.6) + math.cos(0.3) ** 2),
        ("q sin30° + tg(π/4)", 3),
        ("1.5e3z + 2×10^3", 4250),
        ("１２．５ｚ", 18.75),
        ("q*z2^2/2", 4.5),
        ("∛8 + ³√(9a) + cbrt(2q) + ∜(4q)", 9),
        ("a³√q", 54),
        ("M = 2z, 0 ≤ z ≤ 4", 3),
        ("2z (0<z1<l1);", 3),
        ("Q = 8 = const", 8),
        ("2<z-1>^1/2", 0.5),
    ],
)
def test_an_expression_is_read_as_people_mean_it(text, value):
    assert value_of(text) == pytest.approx(value)
    assert value_of(as_typed(read(text).tree)) == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "unit"), [("12z N·m", "N*m"), ("(z - 1) кН*м", "kN*m"), ("5kNm", "kN*m"), ("5z²（N·m）", "N*m")]
)
def test_a_unit_may_follow(text, unit):
    assert read(text).unit.name == unit


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("q/2a", ("q/(2a)", "(q/2)a")),
        ("7 - 1/2 qz^2", ("7 - 1/(2 qz^2)", "7 - (1/2) qz^2")),
        ("1,234z", ("1.234z", "1234z")),
        ("2z2", ("2z^2", "2z_2")),
        ("(2q)^1/3", ("(2q)^(1/3)", "(2q)/3")),
        ("5.10^3", ("5*10^3", "5.1^3")),
        ("5x10^3", ("5*10^3", "5*z*10^3")),
    ],
)
def test_what_has_two_meanings_is_asked_about(text, readings):
    with pytest.raises(Ambiguous) as doubt:
        read(text)
    assert doubt.value.readings == readings
    assert value_of(readings[0]) != value_of(readings[1])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("2z - w", "After “2z -”: “w” cannot be used here."),
        ("qa2", "After “q”: “a2” cannot be used here. Write a power with ^"),
        ("R_B", "At the start: “R_B” cannot be used here."),
        ("2z -", "After “2z -”: A number or a name is missing."),
        ("2 3", "After “2”: A sign is missing"),
        ("(z + 1", "The closing “)” is missing."),
        ("z + 1)", "After “z + 1”: “)” cannot stand here."),
        ("z^2^3", "A power of a power needs brackets."),
        ("z; 2", "“;” has no meaning in an expression."),
        ("sin(30)", "Write an angle with ° or with π"),
        ("sin θ/2", "Put brackets round"),
        ("√2a", "Put brackets round"),
        ("<z-1>^-1", "a power of 0 or more"),
        ("1e999", "too large"),
        ("(" * 11 + "z" + ")" * 11, "the limit is 10"),
        ("√" * 11 + "z", "the limit is 10"),
        ("a" * 121, "at most 120"),
        ("z+" * 251, "the limit is 500 characters"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_place(text, cause):
    with pytest.raises(Refusal) as refusal:
        read(text)
    assert cause in str(refusal.value)


def random_formula(chance, depth):
    """As typed, and as Python, which is the independent reader here."""
    if not depth or chance.random() < 0.2:
        text = chance.choice(["z", "q", "a", "2", "0.5", "12"])
        return text, text
    (left, left_code), (right, right_code) = (random_formula(chance, depth - 1) for _ in range(2))
    sign = chance.choice(["+", "-", "*", "/", "", "^"])
    if sign == "^":
        return f"({left})²", f"({left_code})**2"
    return f"({left}){sign}({right})", f"({left_code}){sign or '*'}({right_code})"


def test_random_expressions_come_to_what_python_makes_of_them():
    chance = random.Random(18)
    for _ in range(500):
        text, code = random_formula(chance, 4)
        try:
            expected = eval(code, dict(VALUES))
        except ZeroDivisionError:
            continue
        assert value_of(text) == pytest.approx(expected, abs=1e-9), text
        assert value_of(as_typed(read(text).tree)) == pytest.approx(expected, abs=1e-9), text
