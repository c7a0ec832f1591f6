"""A step with `accepts` has several right answers, and the key goes on from the student's."""

import math

import pytest

from grader.conventions import EXACT
from grader.marking import Verdict, key_for
from grader.messages import Refusal
from grader.reading.answers import read_sheet
from grader.rules import Rules
from grader.solving import Variant, solve
from sheets.solution import worked_solution
from sheets.text import as_plain
from variants.problem_files.editing import with_points
from variants.problem_files.loading import load_problem
from variants.vetting.self_test import marked
from variants.vetting.soundness import doubts_about, solved

TIE = """
format = 1
id = "tie"
title = "A tie"
statement = "Choose a square tie for twice the force."

[givens]
F = { unit = "kN" }
allowed = { unit = "MPa", default = 100 }
l = { unit = "m", default = 2 }

[steps]
N = { label = "Force", unit = "kN", formula = "2 * F" }
a_req = { unit = "mm", points = 0, formula = "sqrt(N / allowed)" }
a = { label = "Side", kind = "size", unit = "mm", formula = "round_up(a_req, '1 mm')", accepts = "CONDITION" }
A = { label = "Area", unit = "cm^2", formula = "a^2" }
sigma = { label = "Stress", unit = "MPa", formula = "N / A" }
dl = { label = "Elongation", unit = "mm", formula = "sigma * l / '200 GPa'" }
"""
CORRECT, FOLLOWS, WRONG = Verdict.CORRECT, Verdict.FOLLOW_THROUGH, Verdict.WRONG


def source(condition="0.85 <= sigma / allowed <= 1.05"):
    return TIE.replace("CONDITION", condition)


def tie(text=None, F=123):
    """It needs 49.6 mm, so the key has 50 mm, and 48.5 to 53.7 mm meet the condition."""
    return Variant(load_problem(text or source(), "tie"), "1", {"F": F}, rules=Rules(follow_through=0.5))


def sheet(a, N=246):
    sigma = N * 1000 / a**2
    return {
        id: f"{x:.4g}"
        for id, x in {"N": N, "a": a, "A": a**2 / 100, "sigma": sigma, "dl": sigma / 100}.items()
    }


def verdicts(variant, typed):
    return [step.verdict for step in marked(variant, typed).steps.values()]


@pytest.mark.parametrize("a", [48.5, 49, 50, 52, 53.7])
def test_every_size_that_meets_the_condition_is_correct_and_so_is_all_that_follows(a):
    assert verdicts(tie(), sheet(a)) == [CORRECT] * 5
    key = key_for(tie(), read_sheet(tie().layout, sheet(a), "en"), EXACT)
    assert (key.answers["a"], key.answers["sigma"]) == pytest.approx((a, 246e3 / a**2))


@pytest.mark.parametrize("a", [48, 54, 70])
def test_any_other_size_costs_its_step_and_the_key_keeps_its_own(a):
    assert verdicts(tie(), sheet(a)) == [CORRECT, WRONG, FOLLOWS, FOLLOWS, FOLLOWS]
    assert key_for(tie(), read_sheet(tie().layout, sheet(a), "en"), EXACT).answers["a"] == 50


@pytest.mark.parametrize("a", ["-50", "-52", "0", "1e300"])
def test_no_impossible_size_is_accepted(a):
    assert not marked(tie(), sheet(50) | {"a": a}).steps["a"].points


def test_a_size_that_suits_the_students_own_slip_follows_on():
    # 360 kN needs 60 mm.
    assert verdicts(tie(), sheet(63, N=360))[:3] == [WRONG, FOLLOWS, FOLLOWS]
    assert verdicts(tie(), sheet(67, N=360))[:3] == [WRONG, WRONG, FOLLOWS]


def test_the_students_own_later_answers_neither_save_nor_spoil_the_size():
    assert verdicts(tie(), sheet(60) | {"sigma": "99"})[1] is WRONG
    assert verdicts(tie(), sheet(52) | {"sigma": "150", "dl": "1.5"}) == [*[CORRECT] * 3, WRONG, FOLLOWS]
    assert verdicts(tie(), {"a": "52"})[1] is CORRECT


def test_the_keys_values_do_not_pass_for_another_size():
    assert verdicts(tie(), sheet(50) | {"a": "53"})[:3] == [CORRECT, CORRECT, WRONG]


def test_the_formulas_own_size_is_right_whatever_the_condition():
    assert verdicts(tie(source("a > '1 m'")), sheet(50)) == [CORRECT] * 5


def test_the_condition_may_ask_for_whole_millimetres():
    variant = tie(source("sigma <= allowed and round_up(a, '1 mm') <= a"))
    assert [verdicts(variant, sheet(a))[1] for a in (52, 52.5)] == [CORRECT, WRONG]


def test_the_condition_outlives_the_steps_that_it_reads():
    variant = tie(with_points(source("dl <= '1 mm' and a < '55 mm'"), {"sigma": 0, "dl": 0}))
    assert "l" not in variant.layout.unstated
    assert [verdicts(variant, sheet(a))[1] for a in (49, 52)] == [WRONG, CORRECT]


def test_the_solution_says_where_it_takes_the_students_size():
    def told(a):
        key = key_for(tie(), read_sheet(tie().layout, sheet(a), "en"), EXACT)
        return "".join(as_plain(x.explanation) for _, steps in worked_solution(key).sections for x in steps)

    assert told(52) == "Your 52\u00a0mm is right too, and the solution goes on from it."
    assert told(50) == ""


def test_a_size_near_its_limit_is_no_doubt_if_its_neighbour_is_right_too():
    assert math.sqrt(2 * 124.9e3 / 100) == pytest.approx(50, abs=0.05)
    assert not list(doubts_about(solved(tie(F=124.9))))
    assert list(doubts_about(solved(tie(source("a > '1 m'"), F=124.9))))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            source().replace('kind = "size", ', ""),
            "steps.a.*accepts.*Only a step of kind “size”, “profile” or “choice”",
        ),
        (source("sigma / allowed"), r"steps.a.*accepts.*a condition \(yes or no\) is needed"),
        (source("tau < allowed"), "steps.a.*accepts.*“tau” is not defined"),
        (
            source("x30 > '1 m'")
            + 'x0 = { unit = "m", points = 0, formula = "a" }\n'
            + "".join(
                f'x{n + 1} = {{ unit = "m", points = 0, formula = "x{n} + x{n}" }}\n' for n in range(30)
            ),
            "steps.a.accepts.*at most 1,?000 parts",
        ),
    ],
    ids=["kind", "no condition", "unknown name", "too long"],
)
def test_a_faulty_condition_is_refused_by_its_place(text, message):
    with pytest.raises(Refusal, match=message):
        solve(tie(text))
