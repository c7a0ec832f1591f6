import re

import pytest

from grader.marking import Verdict
from grader.messages import Refusal
from grader.solving import Variant, solve
from sheets.figures.drawing import strictly
from sheets.figures.scene import Label
from sheets.figures.svg import as_svg
from sheets.maths.mathml import as_mathml
from sheets.solution import worked_solution
from sheets.statement import statement_of, wording_warnings
from sheets.text import as_line, as_plain
from tests.support.asking import BEAM, OVERHANG, SHAFT, asking, lost, source_asking
from variants.catalogue import built_in_problem, problem_ids
from variants.givens import read_assignments
from variants.problem_files.loading import load_problem, trusted_problem
from variants.sampling import draw_variants, sample_variant
from variants.simulated_students import SimulatedStudent
from variants.vetting.self_test import marked

SPRINGS = """
format = 1
id = "springs"
title = "Springs"
statement = "A bar on springs carries {P}."

[givens]
P = { unit = "kN" }
k = { unit = "kN/cm", default = 5 }

[steps.P_1]
kind = "expression"
label = "Force in the first spring"
unit = "kN"
formula = "P / 9"
symbols = ["P"]

[steps.P_2]
label = "Force in the second spring"
unit = "kN"
formula = "3 * P_1"

[steps.s]
label = "Settlement of the first spring"
unit = "mm"
formula = "P_1 / k"
"""
PROBLEM = load_problem(SPRINGS, "springs")
VARIANT = Variant(PROBLEM, "1", read_assignments(PROBLEM, []))


def verdicts(**typed):
    return {id: step.verdict for id, step in marked(VARIANT, typed).steps.items() if id in typed}


def test_the_statement_shows_no_value_for_a_letter_and_the_key_is_in_it():
    statement = statement_of(VARIANT)
    assert as_plain(statement.paragraphs[0]) == "A bar on springs carries P."
    assert list(map(as_plain, statement.data))[-1] == "These have no values. Answer in terms of them: P."
    assert solve(VARIANT).answers["P_2"] == "P/3"


@pytest.mark.parametrize("text", ["P/9", "0.111P", "0,1111·Р", "P1 = P - 8P/9", "(1/9)P", "P/9 kN"])
def test_an_answer_in_letters_is_compared_by_value(text):
    assert verdicts(P_1=text) == {"P_1": Verdict.CORRECT}


@pytest.mark.parametrize("text", ["P/8", "P^2/9", "P/9 + 0.1", "1/9", f"{VARIANT.values['P'] / 9000:.5f}"])
def test_nothing_passes_that_fits_only_one_value_of_the_letter(text):
    assert verdicts(P_1=text) == {"P_1": Verdict.WRONG}


@pytest.mark.parametrize("text", ["P/(9k)", "P_1/k", "2P/9", "P/4500", "P/4.5e6"])
def test_a_bare_number_may_be_in_the_stated_units_or_in_any_one_system(text):
    assert verdicts(P_1="P/9", s=text)["s"] is Verdict.CORRECT


@pytest.mark.parametrize("text", ["3P/5", "3P_1", "3P₁"])
def test_a_later_expression_follows_from_a_wrong_one(text):
    assert verdicts(P_1="P/5", P_2=text) == {"P_1": Verdict.WRONG, "P_2": Verdict.FOLLOW_THROUGH}


def test_a_whole_class_can_have_the_same_problem_in_letters():
    assert len(draw_variants(PROBLEM, 200, "seed")) == 200


def test_what_cannot_be_decided_without_values_is_not_asked_and_the_instructor_is_told():
    variant = asking("shaft-design", SHAFT, letters=["M1"])
    assert [step.id for step in variant.layout.asked] == ["M_R", "T1", "T2", "T3", "T4"]
    assert lost(variant, {"M_R": "3 - M1", "T1": "M1 - 3", "T2": "-3", "T3": "-5", "T4": "-4"}) == {}
    assert "T_max, d_min" in str(wording_warnings(variant.problem)[0])


def test_a_beam_in_letters_has_its_functions_in_letters():
    variant = asking(OVERHANG, BEAM, letters=["l", "c", "q", "F"], write=["Q", "M"])
    sheet = {"R_A": "ql/2 - Fc/l", "R_B": "ql/2 + F(l + c)/l", "Q1_z": "R_A - qz", "Q2_z": "F"}
    sheet |= {"M1_z": "R_A z - qz²/2", "M2_z": "-Fz", "z1_ext": "R_A/q", "M1_ext": "R_A^2/(2q)"}
    assert lost(variant, sheet) == {}
    assert list(lost(variant, sheet | {"R_A": "ql/2", "R_B": "ql/2 + F"})) == ["R_A"]


def test_a_diagram_in_letters_cannot_be_drawn():
    with pytest.raises(Refusal, match="Q_diagram: It rests on letters"):
        asking(OVERHANG, BEAM, letters=["F"], draw=["Q"])


def all_that_is_shown(variant):
    statement, solution = statement_of(variant), worked_solution(solve(variant))
    steps = [step for _, listed in solution.sections for step in listed]
    scenes = [each.scene for each in (*statement.drawings, *solution.drawings)]
    texts = [
        *statement.paragraphs,
        *statement.data,
        *(x.caption for x in (*statement.drawings, *solution.drawings)),
    ]
    return [
        *map(as_plain, (*texts, *(step.explanation for step in steps))),
        *(as_mathml(part) for step in steps for part in step.equation),
        *(scene.description for scene in scenes),
        *sorted(
            {
                label
                for scene in scenes
                for label in re.findall(
                    "<text[^>]*>(.*?)</text>", re.sub("</?tspan[^>]*>", "", as_svg(scene))
                )
            }
        ),
    ]


@pytest.mark.parametrize("id", problem_ids())
def test_any_given_of_any_problem_can_be_a_letter_and_its_value_shows_nowhere(id):
    sample, tried = sample_variant(built_in_problem(id)), 0
    for name, given in sample.layout.givens.items():
        if not given.is_number or not sample.values[name]:
            continue
        try:
            problem = trusted_problem(source_asking(id, letters=[name]))
            variant = Variant(problem, "1", sample.givens)
            solve(variant)
        except Refusal as refusal:
            assert "At least one step must carry points" in str(refusal)
            continue
        assert lost(variant, SimulatedStudent(10).sheet(variant)) == {}, name
        moved = Variant(problem, "1", {**sample.givens, name: given.from_si(sample.values[name]) * 1.002})
        if moved.layout is variant.layout:
            tried += 1
            with strictly():
                assert all_that_is_shown(moved) == all_that_is_shown(variant), name
    assert tried


@pytest.mark.parametrize(
    ("text", "is_right"),
    [("30P1/(πn)", True), ("60P1/(2πn)", True), ("9550P1/n", True), ("9.55P1/n", True), ("P1/n", False)],
)
def test_a_lettered_speed_stays_in_turns_a_minute(text, is_right):
    variant = asking("power-shaft", sample_variant(built_in_problem("power-shaft")).givens, letters=["n"])
    assert ("M1" not in lost(variant, {"M1": text})) == is_right
    assert any("n\u00a0(rpm)" in as_plain(line) for line in statement_of(variant).data)


@pytest.mark.parametrize("text", ["(32T/(πG[θ]))^(1/4)", "∜(32*180T/(π^2G[θ]))"])
def test_a_lettered_twist_rate_may_be_in_radians_or_degrees(text):
    givens = sample_variant(built_in_problem("hollow-shaft-sizing")).givens
    variant = asking("hollow-shaft-sizing", givens, letters=["theta_allow"])
    assert "d_stiffness" not in lost(variant, {"d_stiffness": text})


def test_a_letter_acts_as_drawn_whatever_sign_its_column_has():
    variant = asking(OVERHANG, BEAM | {"F": -8}, letters=["F"])
    assert "R_B" not in lost(variant, {"R_B": "20 + 1.5F"})
    assert statement_of(variant).drawings == statement_of(asking(OVERHANG, BEAM, letters=["F"])).drawings


def test_a_figure_names_a_lettered_torque_once():
    (drawing,) = statement_of(asking("shaft-design", SHAFT, letters=["M1"])).drawings
    labels = [as_line(each.text) for each in drawing.scene.shapes if isinstance(each, Label)]
    assert labels.count("M₁") == 1 and "2\u00a0kN·m" in labels


def test_a_value_past_the_limit_of_floats_is_only_wrong():
    huge = "10^307"  # in kN, so infinite in SI
    sheet = {"R_A": "16", "R_B": "32", "M_max": "7", "Q1_z": huge, "M2_z": huge}
    assert {"Q1_z", "M2_z"} <= lost(asking(OVERHANG, BEAM, write=["Q", "M"]), sheet).keys()
