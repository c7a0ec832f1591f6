"""A profile as an answer. The figures are worked by hand from GOST 8239."""

import pytest

from grader.marking import Verdict, mark
from grader.marking.trivial_answers import trivial_answers
from grader.reading.answers import read_sheet
from grader.solving import Variant
from tests.support.profiles import joist
from tests.support.structures import lost_steps

VARIANT = Variant(joist(), "1", {"M": 40.0, "Q": 50.0})
# No. 24 has W = 289 cm³, I = 3460 cm⁴, S = 163 cm³ and a web of 5.6 mm.
RIGHT = {"W_min": "250", "profile": "№ 24", "sigma": "138.4", "tau": "42.06"}
# No. 22: 232, 2550, 131 and 5.4. No. 27: 371, 5010, 210 and 6.
WITH_22 = {"profile": "22", "sigma": "172.4", "tau": "47.57"}
WITH_27 = {"profile": "27", "sigma": "107.8", "tau": "34.93"}


def marked(typed, variant=VARIANT):
    return mark(variant, read_sheet(variant.layout, typed, "en"))


def test_the_right_profile():
    assert marked(RIGHT).points == 4


@pytest.mark.parametrize(("taken", "mistakes"), [(WITH_22, ("rounded-down",)), (WITH_27, ())])
def test_later_steps_follow_from_the_profile_that_was_taken(taken, mistakes):
    marks = marked(RIGHT | taken)
    assert lost_steps(marks) == ["profile"] and marks.steps["profile"].mistakes == mistakes
    assert {marks.steps[id].verdict for id in ("sigma", "tau")} == {Verdict.FOLLOW_THROUGH}


def test_a_profile_follows_from_a_slipped_modulus():
    marks = marked(WITH_27 | {"W_min": "320"})
    assert lost_steps(marks) == ["W_min"] and marks.steps["profile"].verdict == Verdict.FOLLOW_THROUGH


@pytest.mark.parametrize("text", ["", "25"])
def test_a_blank_or_unknown_profile_costs_only_itself(text):
    assert lost_steps(marked(RIGHT | {"profile": text})) == ["profile"]


def test_a_rows_position_is_no_number_of_the_sheet():
    """No. 10 is the first row, and No. 30 the tenth."""
    variant = Variant(joist(), "1", {"M": 70.0, "Q": 50.0})
    marks = marked({"W_min": "437.5", "profile": "10"}, variant)
    assert marks.steps["profile"].verdict == Verdict.WRONG and not marks.steps["profile"].mistakes
    assert not trivial_answers(variant, read_sheet(variant.layout, {"profile": "30"}, "en"))
