from dataclasses import replace

import pytest

from grader.rules import Rules
from sheets.statement import statement_of
from sheets.text import as_plain
from variants.catalogue import built_in_problem
from variants.sampling import sample_variant


@pytest.mark.parametrize(("tolerance", "stated"), [(0.01, "1%"), (0.0075, "0.75%"), (0.07, "7%")])
def test_the_tolerance_is_stated_as_it_is_applied(tolerance, stated):
    variant = replace(sample_variant(built_in_problem("shaft-design")), rules=Rules(tolerance))
    assert f"within {stated} count" in as_plain(statement_of(variant).accuracy)
