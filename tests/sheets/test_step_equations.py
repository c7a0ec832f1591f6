import re

from grader.solving import Variant, solve
from sheets.maths.mathml import as_mathml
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
