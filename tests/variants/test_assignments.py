import pytest

from grader.messages import Refusal
from variants.catalogue import built_in_problem
from variants.givens import read_assignments

BAR = ["a=60", "b=40", "l=3"]


def test_only_the_givens_of_the_named_scheme_are_needed():
    givens = read_assignments(built_in_problem("rectangular-bar"), ["scheme=1", *BAR, "T=1150"])
    assert givens == {"scheme": 1, "a": 60, "b": 40, "l": 3, "T": 1150}


@pytest.mark.parametrize(
    ("pairs", "missing"), [(["scheme=2", *BAR], "tau_allow, theta_allow"), (BAR[:2], "scheme, l")]
)
def test_missing_givens_are_named(pairs, missing):
    with pytest.raises(Refusal, match=f"missing: {missing}\\."):
        read_assignments(built_in_problem("rectangular-bar"), pairs)
