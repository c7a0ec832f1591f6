import pytest

from grader.messages import Refusal
from grader.reading.answers import typed_in
from grader.solving import Variant, solve
from sheets.answers import printer_of
from sheets.feedback import answer_rows
from variants.problem_files.loading import load_problem
from variants.sampling import draw_variants
from variants.vetting.self_test import marked

QUIZ = """
format = 1
id = "quiz"
title = "Quiz"
statement = "Answer."

[steps.where]
kind = "single_choice"
label = "Where is the stress largest?"
options = { axis = "On the axis", surface = "At the surface", even = "It is even" }
right = ["surface"]
reasons = { axis = "It is zero there.", even = "It grows with the radius." }

[steps.twist]
kind = "multiple_choice"
label = "What adds to the twist?"
options = { length = "More length", torque = "More torque", diameter = "A larger $d$", modulus = "A larger $G$" }
right = ["length", "torque"]
reasons = { diameter = "That stiffens it.", modulus = "So does that." }
"""
VARIANT = Variant(load_problem(QUIZ, "quiz"), "1", {})


def test_the_key_is_the_right_options():
    assert solve(VARIANT).answers == {"where": "surface", "twist": "length, torque"}


@pytest.mark.parametrize(
    ("where", "twist", "verdicts"),
    [
        ("surface", "torque; length", ["correct", "correct"]),
        ("At the surface", "Length torque", ["correct", "correct"]),
        ("axis", "length", ["wrong", "wrong"]),
        ("", "length, torque, diameter, modulus", ["blank", "wrong"]),
        ("surface, axis", "1, 2", ["unreadable", "unreadable"]),
    ],
)
def test_only_exactly_the_right_options_count(where, twist, verdicts):
    marks = marked(VARIANT, {"where": where, "twist": twist})
    assert [step.verdict for step in marks.steps.values()] == verdicts


def test_a_wrong_option_gets_its_reason_and_a_missing_one_is_not_named():
    typed = {"where": "axis", "twist": "length"}
    where, twist = answer_rows(VARIANT, typed, "en", marked(VARIANT, typed), None)
    assert where.remarks == ["“On the axis” is wrong. It is zero there."]
    assert twist.remarks == [
        "Concept question missed: What you ticked is right, but it is not all that is right."
    ]


def test_each_student_has_an_order_of_their_own_that_stays():
    printer = printer_of(VARIANT.layout.steps["twist"])
    orders = [tuple(printer.boxes(f"student {n}")) for n in range(300)]
    assert len(set(orders)) == 24
    assert orders[7] == tuple(printer.boxes("student 7"))


def test_ticks_come_from_a_form_with_or_without_its_script():
    parts = {"where-option": "axis", "twist-torque": "torque", "twist-length": "length"}
    assert typed_in(parts, VARIANT.layout.asked) == {"where": "axis", "twist": "length, torque"}
    assert typed_in({**parts, "twist": ""}, VARIANT.layout.asked)["twist"] == ""


def test_a_class_can_be_given_questions_that_have_no_numbers():
    assert len(draw_variants(VARIANT.problem, 300, "seed")) == 300


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('right = ["surface"]', 'right = ["rim"]', "steps.where: right: “rim” is none of these"),
        ('right = ["surface"]', 'right = ["surface", "axis"]', "one right option"),
        ('axis = "It is zero there.", ', "", "needs its reason, and a right one has none: axis"),
    ],
)
def test_a_faulty_question_is_refused_with_its_place(old, new, cause):
    with pytest.raises(Refusal, match=cause):
        load_problem(QUIZ.replace(old, new), "quiz")
