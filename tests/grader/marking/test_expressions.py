import random

import pytest

from grader.marking import Remark, Verdict
from grader.messages import Refusal
from grader.reading.drawings import rows_in, text_of
from grader.solving import Variant, solve
from tests.support.asking import (
    BEAM,
    BEAM_DRAWINGS,
    BEAM_NUMBERS,
    OVERHANG,
    SHAFT,
    SHAFT_NUMBERS,
    asking,
    lost,
)
from variants.catalogue import built_in_problem
from variants.problem_files.loading import load_problem
from variants.sampling import sample_variant
from variants.simulated_students import SimulatedStudent
from variants.vetting.self_test import marked

# R = 12.5 kN and q = 4 kN/m, so M = 12.5z − 2z².
SPAN = """
format = 1
id = "span"
title = "A span"
statement = "Find the moment."

[givens]
l = { unit = "m", default = 6.25 }
q = { unit = "N/m", default = 4000 }
W = { unit = "cm^3", default = 200 }

[steps.R]
label = "Reaction"
unit = "kN"
formula = "q * l / 2"

[steps.M_z]
kind = "expression"
label = "Bending moment along the span"
unit = "kN*m"
formula = "R * z - q * z^2 / 2"
over = ["0", "l / 2"]
mistakes.resultant-at-end = "R * z - q * z^2"

[steps.sigma_z]
kind = "expression"
label = "Stress along the span"
unit = "MPa"
formula = "M_z / W"
over = ["0", "l / 2"]
"""
VARIANT = Variant(load_problem(SPAN, "span"), "1", {})
WRITTEN_BEAM = asking(OVERHANG, BEAM, write=["Q", "M"])
BEAM_SHEET = BEAM_NUMBERS | {"z1_ext": "1.6", "M1_ext": "12.8"}
BEAM_SHEET |= {"Q1_z": "16 - 10z", "Q2_z": "8", "M1_z": "16z - 5z^2", "M2_z": "-8(6 - z)"}


def mark_of(text, id="M_z", **others):
    return marked(VARIANT, {"R": "12.5", **others, id: text}).steps[id]


@pytest.mark.parametrize(
    "text",
    [
        *("12.5z − 2z²", "12,5·z-2z^2", "z(12.5 - 2z)", "R*z - q*z^2/2", "12.5x-2x^2", "M(z) = Rz - 2z²"),
        *("qz(l - z)/2", "12500z - 2000z^2 N·m", "12.5z₁ - 2z₁²", "12.55z - 2z^2", "-2(z - 3.125)^2 + 19.53"),
        "19.53 - 2z^2",  # from the stretch's right end
    ],
)
def test_an_expression_is_compared_by_its_values(text):
    assert mark_of(text).verdict is Verdict.CORRECT


@pytest.mark.parametrize(
    ("text", "mistakes"),
    [
        ("2z^2 - 12.5z", ("sign",)),
        ("12500z - 2000z^2", ("power-of-ten",)),
        ("12.5z - 4z^2", ("resultant-at-end",)),
        ("12.5z", ()),
        ("12.5z - 2z^2 + 1", ()),
        ("Rz - qz^2/2 + 1", ()),
        ("R(z - 0.5) - qz^2/2", ()),
        ("19.53", ()),
        ("0", ()),
        ("1/(z - z)", ()),
        ("9^(9^99)", ()),
        ("sqrt(-z)", ()),
    ],
)
def test_a_wrong_one_is_wrong_and_its_mistake_is_named(text, mistakes):
    mark = mark_of(text)
    assert (mark.verdict, mark.mistakes) == (Verdict.WRONG, mistakes)


@pytest.mark.parametrize("text", ["5z - 2z^2", "Rz - qz^2/2", "5(3.125 - z) - 2(3.125 - z)^2"])
def test_it_follows_from_the_students_own_reaction_even_through_a_zero(text):
    assert mark_of(text, R="5").verdict is Verdict.FOLLOW_THROUGH


def test_a_name_stands_for_the_students_own_answer_so_a_blank_one_earns_nothing():
    mark = mark_of("Rz - qz^2/2", R="")
    assert (mark.verdict, mark.points, mark.remark) == (Verdict.BLANK, 0, Remark.UNSUPPORTED)


@pytest.mark.parametrize("text", ["M_z/W", "62.5z", "12.5z/W"])
def test_one_function_follows_from_another(text):
    assert mark_of(text, "sigma_z", M_z="12.5z").verdict is Verdict.FOLLOW_THROUGH


@pytest.mark.parametrize("text", ["M_z", "sigma_z*W", "__import__('os')", "12.5z -"])
def test_its_own_name_a_later_one_and_anything_else_is_unreadable(text):
    assert mark_of(text).verdict is Verdict.UNREADABLE


def test_the_key_is_multiplied_out():
    assert solve(VARIANT).answers == {"R": 12.5, "M_z": "12.5*z - 2*z^2", "sigma_z": "62.5*z - 10*z^2"}


def rearranged(terms, chance):
    """A polynomial, as its coefficients from the constant up, in one of the ways that people write one."""
    z, times = chance.choice("zx"), chance.choice(["", "*", "·", " "])
    way = chance.randrange(4)
    if way == 0:  # about another point
        a = chance.choice([1, 2, 2.5])
        c0, c1, c2 = terms
        return f"{c2}{times}({z}-{a})^2 + ({c1 + 2 * c2 * a})({z}-{a}) + {c0 + c1 * a + c2 * a * a}"
    if way == 1:  # nested
        return f"{terms[0]} + {z}{times}({terms[1]} + {terms[2]}{times}{z})"
    factor = chance.choice([2, -4, 0.5]) if way == 2 else 1
    powers = ["", f"{times}{z}", f"{times}{z}{chance.choice(['^2', '²', '**2', f'*{z}'])}"]
    parts = [f"{each / factor}{power}" for each, power in zip(terms, powers, strict=True)]
    chance.shuffle(parts)
    text = " + ".join(parts).replace("+ -", chance.choice(["- ", "− ", "+ -"]))
    return text if factor == 1 else f"({text})*{factor}"


@pytest.mark.parametrize(
    ("variant", "sheet", "id", "terms"),
    [
        (VARIANT, {"R": "12.5"}, "M_z", (0, 12.5, -2)),
        (WRITTEN_BEAM, BEAM_SHEET, "M1_z", (0, 16, -5)),
        (WRITTEN_BEAM, BEAM_SHEET, "M2_z", (-48, 8, 0)),
        (WRITTEN_BEAM, BEAM_SHEET, "Q1_z", (16, -10, 0)),
    ],
)
def test_any_rearrangement_is_right_and_none_with_a_changed_term(variant, sheet, id, terms):
    chance = random.Random(id)
    for _ in range(60):
        text = rearranged(terms, chance)
        assert marked(variant, sheet | {id: text}).steps[id].verdict is Verdict.CORRECT, text
        changed, at = list(terms), chance.randrange(3)
        changed[at] = changed[at] * chance.choice([-1, 0.5, 1.1, 2]) or chance.choice([-1.5, 0.7, 3])
        text = rearranged(changed, chance)
        assert marked(variant, sheet | {id: text}).steps[id].verdict is Verdict.WRONG, text


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('over = ["0", "l / 2"]\nmistakes', 'over = ["0"]\nmistakes', "steps.M_z: over: Two places"),
        ('over = ["0", "l / 2"]\nmistakes', 'over = ["0", "l"]\nmistakes', "“M_z” is not defined here"),
        ('formula = "q * l / 2"', 'formula = "M_z / l"', "“M_z” is not defined here"),
        ('formula = "R * z - q * z^2 / 2"', 'formula = "sigma_z * W"', "depend on each other"),
        (
            'formula = "q * l / 2"',
            'formula = "q * l / 2"\nover = ["0", "l"]',
            "Only a step of kind “expression”",
        ),
        ('label = "Stress along', 'symbols = ["P"]\nlabel = "Stress along', "letters: “P” is none of these"),
        ("format = 1", 'format = 1\ndraw = ["M"]', "draw: “M” is none of these"),
    ],
)
def test_a_faulty_file_is_refused_with_its_place(old, new, cause):
    with pytest.raises(Refusal, match=cause):
        load_problem(SPAN.replace(old, new), "span")


class TestStructures:
    @pytest.mark.parametrize(
        "text", ["-8(6 - z)", "-8z", "-16 + 8z", "R_A z - 40(z - 2) + R_B (z - 4)", "-F z"]
    )
    def test_z_may_run_from_either_end_of_the_member_or_the_segment(self, text):
        assert lost(WRITTEN_BEAM, BEAM_SHEET | {"M2_z": text}) == {}

    @pytest.mark.parametrize("where", [["1"], ["2"], ["1", "2"]])
    def test_one_sum_serves_the_whole_member(self, where):
        sums = {"Q": "16 - 10z + 32<z-4>^0 + 10⟨z − 4⟩", "M": "16z - 5z^2 + 32<z-4> + 5<z-4>²"}
        sheet = BEAM_SHEET | {f"{x}{n}_z": sums[x] if n in where else "" for x in sums for n in "12"}
        assert lost(WRITTEN_BEAM, sheet) == {}

    def test_a_term_that_is_missing_from_the_sum_costs_only_the_segments_after_it(self):
        sheet = BEAM_SHEET | {"M1_z": "16z - 5z^2 + 32<z-4>", "M2_z": ""}
        assert list(lost(WRITTEN_BEAM, sheet)) == ["M2_z"]

    def test_a_plain_expression_serves_only_its_own_segment(self):
        assert list(lost(WRITTEN_BEAM, BEAM_SHEET | {"Q2_z": ""})) == ["Q2_z"]

    def test_right_ends_with_a_wrong_course_between_are_wrong(self):
        assert lost(WRITTEN_BEAM, BEAM_SHEET | {"M1_z": "-4z"})["M1_z"] == (1, "wrong-shape")

    @pytest.mark.parametrize("overhang", ["R_A z - 40(z - 2) + R_B (z - 4)", "12z", "12(2 - z)", "-8z"])
    def test_one_wrong_reaction_costs_one_step(self, overhang):
        sheet = {
            "R_A": "20",
            "R_B": "32",
            "Q1_z": "R_A - qz",
            "Q2_z": "12",
            "M1_z": "20z - 5z²",
            "M2_z": overhang,
        }
        found = lost(WRITTEN_BEAM, sheet | {"z1_ext": "2", "M1_ext": "20", "Q_max": "20"})
        assert list(found) == ["R_A", "M_max"]

    def test_an_ordinate_that_is_not_asked_cannot_be_named(self):
        assert marked(WRITTEN_BEAM, {"Q2_z": "Q2_start"}).steps["Q2_z"].verdict is Verdict.UNREADABLE

    def test_a_drawing_of_ones_own_wrong_expression_costs_nothing_more(self):
        variant = asking("shaft-design", SHAFT, write=["T"], draw=["T"])
        sheet = SHAFT_NUMBERS | {"T1_z": "-1", "T2_z": "-2.7", "T3_z": "-5", "T4_z": "-4"}
        marks = marked(variant, sheet | {"T_diagram": "0..2: -1; 2..3: -2.7; 3..6: -5; 6..8: -4"})
        assert [marks.steps[id].verdict for id in ("T2_z", "T_diagram")] == [
            Verdict.WRONG,
            Verdict.FOLLOW_THROUGH,
        ]

    def test_a_drawing_counts_without_the_expressions_too(self):
        variant = asking(OVERHANG, BEAM, write=["M"], draw=["Q", "M"])
        assert list(lost(variant, BEAM_NUMBERS | BEAM_DRAWINGS)) == ["M1_z", "M2_z"]


@pytest.mark.parametrize(
    ("text", "is_right"),
    [
        ("8.37z - 50.2", True),
        ("8.37z - 50.5", False),
        ("8.37(z - 6) + 0.3", False),
        ("8.37z - 50.5 + 900z - 900z", False),
    ],
)
def test_coefficients_of_three_digits_are_right_even_where_the_terms_nearly_cancel(text, is_right):
    """The overhang is 0.3 m long, and its moment is 8.374 (z − 6) = 8.374z − 50.24."""
    variant = asking(OVERHANG, {"l": 5.7, "c": 0.3, "q": 0.3, "F": 8.374}, write=["M"])
    assert ("M2_z" not in lost(variant, {"M2_z": text})) == is_right


def test_a_key_has_no_bracket_terms_that_its_stretch_decides():
    problem = built_in_problem("distributed-torque")
    key = solve(asking(problem.id, sample_variant(problem).givens, write=["T"])).answers
    assert "z^2" in key["T1_z"] and "<" not in key["T1_z"]


def test_a_parabola_taken_for_a_line_costs_once():
    problem = built_in_problem("distributed-torque")
    variant = asking(problem.id, sample_variant(problem).givens, draw=["T"])
    right = SimulatedStudent().sheet(variant)
    first, *others = rows_in(right["T_diagram"])
    straight = {"T_diagram": text_of([first._replace(shape="line", peak="", place=""), *others])}
    assert lost(variant, right | straight) == {"T_diagram": (1, "wrong-shape")}
    middle = {"T_mid": f"{(float(first.first) + float(first.last)) / 2:.4f}"}
    assert lost(variant, right | straight | middle) == {"T_mid": (1, "parabola-as-line")}


def test_a_subscript_may_be_typed_small():
    variant = asking(OVERHANG, BEAM, write=["M"])
    assert "M1_z" not in lost(variant, BEAM_NUMBERS | {"M1_z": "Ra*z1 - q*z1^2/2"})
