from fractions import Fraction

import pytest

from tests.validation.engine import tables
from tests.validation.engine.published import PUBLISHED
from tests.validation.engine.worked import WORKED


@pytest.mark.parametrize("case", PUBLISHED, ids=lambda case: case.source)
def test_published_answers_agree_within_one_and_a_half_percent(case):
    values = case.values()
    assert values
    for value in values:
        assert value.ours == pytest.approx(float(value.number), rel=0.015), value.name


@pytest.mark.parametrize("case", WORKED, ids=lambda case: case.title)
def test_worked_values_agree_to_the_last_printed_digit(case):
    values = case.values()
    assert values
    for value in values:
        margin = 1e-14 if "/" in value.number else 0.5 * 10 ** -len(value.number.partition(".")[2])
        assert value.ours == pytest.approx(float(Fraction(value.number)), abs=margin), value.name


def test_the_validation_page_is_current():
    page = tables.PAGE.read_text(encoding="utf-8")
    assert page == tables.with_current_tables(page), "Run: python -m tests.validation.engine.tables"
