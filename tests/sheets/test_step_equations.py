import re

from grader.conventions import EXACT
from grader.formulas.parsing import parse_formula
from grader.solving import Variant, solve
from sheets.maths.line_breaks import breakable
from sheets.maths.mathml import as_mathml
from sheets.maths.notation import Digits, Writer
from sheets.maths.steps import step_equation
from variants.catalogue import built_in_problem


def test_a_step_found_by_trial_shows_the_equation_to_solve_and_its_root():
    givens = {"scheme": 2, "L": 2, "P": 100, "t": 5, "n": 500, "tau_allow": 50, "G": 80}
    key = solve(Variant(built_in_problem("hollow-shaft-sizing"), "1", givens))
    parts = step_equation(key.variant.layout.steps["D_min"], key)
    symbols, numbers, root = re.sub(r"<[^>]*>|\s", "", "".join(map(as_mathml, parts))).split("⇒")
    assert symbols.endswith("−W=0")
    # W = 9549·100/500 N·m over 50 MPa, which is π(D⁴ − (D − 10 mm)⁴)/(16D) at D = 76.95 mm.
    assert numbers.endswith("−38.2·10−6=0")
    assert root == "D=76.95mm"


def lines(formula):
    written = Writer(lambda name, unit: Digits("12.34"), EXACT).write(parse_formula(formula))
    return [re.sub(r"<[^>]*>|\s", "", as_mathml(part)) for part in breakable(written)]


def test_a_fraction_too_wide_for_a_phone_is_written_along_the_line_and_breaks_between_its_terms():
    assert len(lines("(a * b - c) / (a + b)")) == 1
    first, *rest = lines("(a * b * (a + b) - c * d * (a + b + c) + a * d) / (a + b)")
    assert first.startswith("[") and "".join(rest).endswith("]/(12.34+12.34)")
    assert [each[0] for each in rest[:2]] == ["−", "+"]


def test_a_product_does_not_break_for_a_fraction_in_another_term():
    assert not any(each.startswith("·") for each in lines("a / b + c * (a + b)"))


def test_a_long_list_breaks_after_its_commas():
    *first, last = lines("max(a, b, c, d, a, b, c, d)")
    assert first and all(each.endswith(",") for each in first) and last.endswith(")")
