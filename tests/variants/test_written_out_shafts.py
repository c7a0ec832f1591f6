"""A course's copy of shaft-design with its own schemes, as the first release stored it, with the keys that it gave."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from grader.solving import Variant, solve
from grader.topics import TopicSettings
from sheets.figures.drawing import statement_drawings
from sheets.problem_check import check_problem
from sheets.translation import translated, use_language
from tests.support.sketches import Multiple, ShaftScheme, Span, shaft_scheme, with_schemes
from tests.support.structures import lost_steps, marks_for
from variants.adapting.schemes import in_schemes, own_numbers, with_arrows_kept
from variants.adapting.sketched import Sketching
from variants.problem_files.loading import load_problem
from variants.simulated_students import SimulatedStudent

RELEASED = Path(__file__).parent / "released"
STORED = load_problem((RELEASED / "shaft-design.toml").read_text(encoding="utf-8"), "")
CASES = json.loads((RELEASED / "shaft-design.json").read_text()).values()
NEW = ShaftScheme("left", (Span(Multiple("a"), Multiple("M1")), Span(Multiple("b"), Multiple("M2", -2))))


def changed(old, new):
    assert old in STORED.source
    return load_problem(STORED.source.replace(old, new, 1), "")


@pytest.mark.parametrize("is_edited", [False, True])
def test_it_gives_the_keys_and_marks_that_it_gave(is_edited):
    problem = with_schemes(STORED, {50: NEW}) if is_edited else STORED
    assert ("[shaft]" in problem.source) == is_edited
    for case in CASES:
        variant = Variant(problem, "1", case["givens"])
        assert solve(variant).answers == pytest.approx(case["key"], rel=1e-5)
        assert variant.layout.max_points == case["points"]
        assert "tau1" in variant.layout.left_out
        for id in ("M_R", "T2"):
            values = SimulatedStudent(slips={id: lambda value: 0.8 * value}).values(variant)
            assert lost_steps(marks_for(variant, values)) == [id]


def test_it_opens_in_the_scheme_editor_before_and_after_an_edit():
    schemes = {number: shaft_scheme(STORED, number) for number in STORED.schemes}
    assert own_numbers(in_schemes(STORED)) == [2, 40, 41]
    assert schemes[41] == ShaftScheme(
        "right", (Span(Multiple("a"), None), Span(Multiple("b"), Multiple("M1", -1)))
    )
    sketching = Sketching(STORED, 41)
    assert sketching.variant(sketching.stored()).layout.member
    edited = with_schemes(STORED, {50: NEW})
    assert {number: shaft_scheme(edited, number) for number in edited.schemes} == schemes | {50: NEW}
    assert not check_problem(edited).faults


def test_its_own_schemes_keep_their_arrows_and_their_formulas():
    turned = with_arrows_kept(STORED)
    assert "[shaft]" not in turned.source
    for case in CASES:
        before = Variant(STORED, "1", case["givens"])
        after = replace(before, problem=turned, signs=TopicSettings(positive_sense="clockwise"))
        is_own = before.scheme in (2, 40, 41)
        assert solve(after).answers["M_R"] == pytest.approx(case["key"]["M_R"] * (-1 if is_own else 1))
        paths = [statement_drawings(each)[0].scene.shapes for each in (before, after)]
        assert (paths[0] == paths[1]) == is_own


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('"T2 / W"', '"2 * T2 / W"'),
        ('"T3 / W"', '"abs(T3) / W"'),
        ('"polar_modulus(d)"', '"0.2 * d^3"'),
        ('pieces = ["tau1", "tau2"', 'pieces = ["tau2", "tau1"'),
    ],
)
def test_a_copy_that_was_edited_by_hand_is_left_alone(old, new):
    assert shaft_scheme(changed(old, new), 1) is None


def test_labels_and_mistakes_of_the_instructors_own_survive_an_edit():
    own = changed('label = "Torque in segment 3"', 'label = "Under the gear"\nmistakes.sign = "-T3"')
    step = Variant(with_schemes(own, {50: NEW}), "1", next(iter(CASES))["givens"]).layout.steps["T3"]
    assert step.label == "Under the gear"
    assert step.mistakes.keys() == {"sign", "applied-for-internal"}


def test_its_labels_are_still_translated():
    labels = {step.label for layout in STORED.layouts for step in layout.asked}
    with use_language("ru"):
        assert not {label for label in labels if translated(label) == label}
