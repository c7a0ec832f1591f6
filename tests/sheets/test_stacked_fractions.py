from grader.conventions import EXACT
from grader.formulas.parsing import parse_formula
from grader.topics import ROUNDED
from sheets.maths.notation import Words, Writer


def written(formula, convention=EXACT):
    return Writer(lambda name, unit: Words(name), convention).write(parse_formula(formula))


def test_dividing_by_a_section_modulus_gives_one_fraction():
    assert written("T / polar_modulus(d)") == written("16 * T / (pi * d^3)")
    assert written("(a + b) / polar_moment(d)") == written("32 * (a + b) / (pi * d^4)")
    assert written("T / polar_modulus(d)", ROUNDED) == written("T / (0.2 * d^3)")
