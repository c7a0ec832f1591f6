"""Every ordinate here was worked by hand, from the equations of equilibrium."""

import random
from dataclasses import replace
from itertools import pairwise

import pytest

from grader.curves import curves_of, largest_ordinate
from grader.marking import Remark, Verdict
from grader.marking.copying import VariantMatcher, mark_in_class
from grader.messages import Refusal
from grader.reading.answers import read_answer, read_sheet
from grader.reading.characters import normalised
from grader.reading.drawings import StretchTexts, rows_in, text_of
from grader.rules import Rules
from grader.solving import solve
from sheets.feedback import answer_rows
from tests.support.asking import (
    BEAM,
    BEAM_DRAWINGS,
    BEAM_NUMBERS,
    OVERHANG,
    SHAFT,
    SHAFT_DRAWINGS,
    SHAFT_NUMBERS,
    asking,
    lost,
    source_asking,
)
from variants.catalogue import built_in_problem, problem_ids
from variants.problem_files.loading import trusted_problem
from variants.sampling import draw_variants, sample_variant
from variants.simulated_students import SimulatedStudent
from variants.vetting.self_test import marked

DRAWN_SHAFT = asking("shaft-design", SHAFT, draw=["T", "tau", "phi"])
DRAWN_BEAM = asking(OVERHANG, BEAM, draw=["Q", "M"])
SHAFT_SHEET, BEAM_SHEET = SHAFT_NUMBERS | SHAFT_DRAWINGS, BEAM_NUMBERS | BEAM_DRAWINGS
WITH_DIAGRAMS = [id for id in problem_ids() if built_in_problem(id).layouts[0].diagrams]


def all_drawn(id):
    layouts = built_in_problem(id).layouts
    ids = sorted({each.id for layout in layouts for each in (*layout.diagrams, *layout.cross_diagrams)})
    return trusted_problem(source_asking(id, draw=ids))


def test_a_drawing_takes_the_place_of_its_ordinates_and_has_a_point_for_each_stretch():
    asked = {step.id: step.points for step in DRAWN_BEAM.layout.asked}
    assert asked == {"R_A": 1, "R_B": 1, "Q_diagram": 2, "Q_max": 1, "M_diagram": 2, "M_max": 1}
    assert set(DRAWN_BEAM.problem.asked_ids) == set(asked)
    assert solve(DRAWN_BEAM).answers == {id: float(text) for id, text in BEAM_NUMBERS.items()} | BEAM_DRAWINGS


@pytest.mark.parametrize(("variant", "sheet"), [(DRAWN_SHAFT, SHAFT_SHEET), (DRAWN_BEAM, BEAM_SHEET)])
def test_right_drawings_get_full_marks(variant, sheet):
    assert {step.verdict for step in marked(variant, sheet).steps.values()} == {Verdict.CORRECT}


@pytest.mark.parametrize(
    "drawing",
    [
        "0..4 m: 0 ∩ -16000 N·m peak 12,8 at 160 cm; 4..6: -16 → 0",
        "4..6: -16 line 0; 0..4: 0 cap -16 peak 12.8 at 1.6",
        "0..1.6: 0 cap 12.8; 1.6..4: 12.8 cap -16; 4..4: 99; 4..5: -16 line -8; 5..6: -8 line 0",
        "0..1: 0 cap 11; 1..4.02: 11 cap -16 peak 12.8 at 1.6; 4.02..6: -16 line 0",
    ],
)
def test_any_way_to_write_the_same_function_is_right(drawing):
    assert lost(DRAWN_BEAM, BEAM_SHEET | {"M_diagram": drawing}) == {}


@pytest.mark.parametrize(
    ("step", "drawing", "points", "mistake"),
    [
        ("Q_diagram", "0..4: 16 line -24; 4..6: -24", 1, "jump-missed"),
        ("Q_diagram", "0..4: 16 line -24; 4..6: -56", 1, "jump-reversed"),
        ("Q_diagram", "0..4: 16 cap -24; 4..6: 8", 1, "wrong-shape"),
        ("Q_diagram", "0..4: 16 line -24; 4..5: 8; 5..6: 3", 1, "stray-jump"),
        ("Q_diagram", "0..4: -16 line 24; 4..6: -8", 1, "wrong-side"),
        ("Q_diagram", "0..4: 16 line -24", 1, "diagram-incomplete"),
        ("M_diagram", "0..4: 0 line -16; 4..6: -16 line 0", 1, "wrong-shape"),
        ("M_diagram", "0..4: 0 cup -16; 4..6: -16 line 0", 1, "wrong-shape"),
        ("M_diagram", "0..4: 0 cap -16; 4..6: -16 line 0", 1, "extremum-not-marked"),
        ("M_diagram", "0..4: 0 cap -16 peak 12.8 at 1.6; 4..6: -16 line -5", 1, "diagram-not-closed"),
        ("M_diagram", "0..4: 0 cup 16 peak -12.8 at 1.6; 4..6: 16 line 0", 1, "wrong-side"),
        ("M_diagram", "0..6: 0 cap 0 peak 12.8 at 1.6", 2, "wrong-shape"),
        ("M_diagram", "0..6: 0", 2, "wrong-shape"),
    ],
)
def test_a_mistake_costs_its_stretch_and_is_named(step, drawing, points, mistake):
    ((id, (cost, *named)),) = lost(DRAWN_BEAM, BEAM_SHEET | {step: drawing}).items()
    assert (id, cost) == (step, points)
    assert mistake in named


@pytest.mark.parametrize(
    ("shear", "moment", "largest"),
    [
        # From the left throughout, so that neither diagram closes.
        ("0..4: 20 line -20; 4..6: 12", "0..4: 0 cap 0 peak 20 at 2; 4..6: 0 line 24", ("20", "24")),
        # The overhang from its free end, so that M jumps at B.
        ("0..4: 20 line -20; 4..6: 8", "0..4: 0 cap 0 peak 20 at 2; 4..6: -16 line 0", ("20", "20")),
    ],
)
def test_one_wrong_reaction_costs_one_step(shear, moment, largest):
    sheet = {"R_A": "20", "R_B": "32", "Q_diagram": shear, "M_diagram": moment}
    assert list(lost(DRAWN_BEAM, sheet | dict(zip(("Q_max", "M_max"), largest, strict=True)))) == ["R_A"]


def test_a_diagram_that_does_not_close_for_a_wrong_reaction_is_told_so_at_no_cost():
    sheet = {"R_A": "20", "R_B": "32", "Q_diagram": "0..4: 20 line -20; 4..6: 12"}
    sheet["M_diagram"] = "0..4: 0 cap 0 peak 20 at 2; 4..6: 0 line 24"
    mark = marked(DRAWN_BEAM, sheet).steps["M_diagram"]
    assert (mark.verdict, mark.points, mark.mistakes) == (Verdict.FOLLOW_THROUGH, 2, ("diagram-not-closed",))


def test_a_moment_diagram_follows_the_shape_of_the_students_own_shear():
    # The load is left out of Q, so M rises in a straight line.
    sheet = BEAM_SHEET | {"Q_diagram": "0..4: 16; 4..6: 8", "Q_max": "16", "M_max": "64"}
    sheet["M_diagram"] = "0..4: 0 line 64; 4..6: -16 line 0"
    assert list(lost(DRAWN_BEAM, sheet)) == ["Q_diagram"]


def test_a_cut_in_the_wrong_place_costs_once_though_the_next_diagram_has_it_too():
    moved = {
        id: SHAFT_DRAWINGS[id].replace("..2:", "..1.5:").replace("; 2..", "; 1.5..") for id in SHAFT_DRAWINGS
    }
    found = lost(DRAWN_SHAFT, SHAFT_SHEET | {id: moved[id] for id in ("T_diagram", "tau_diagram")})
    assert {id: each[0] for id, each in found.items()} == {"T_diagram": 1}


def test_moments_are_drawn_on_the_courses_side():
    variant = asking(OVERHANG, BEAM, {"moment_side": "tensioned"}, draw=["Q", "M"])
    hanging = BEAM_DRAWINGS["M_diagram"].replace("cap", "cup")
    assert lost(variant, BEAM_SHEET | {"M_diagram": hanging}) == {}
    assert lost(variant, BEAM_SHEET) == {"M_diagram": (1, "wrong-shape")}


def test_follow_through_has_the_assignments_worth_in_a_drawing_too():
    sheet = {"R_A": "20", "R_B": "28", "Q_diagram": "0..4: 20 line -20; 4..6: 8"}
    assert (
        marked(replace(DRAWN_BEAM, rules=Rules(follow_through=0.5)), sheet).steps["Q_diagram"].points == 1.5
    )


def test_feedback_goes_by_the_students_own_cuts():
    sheet = SHAFT_SHEET | {"T_diagram": "0..2: -1; 2..4.5: -3; 4.5..6: -3; 6..8: -4"}
    rows = {
        row.step.id: row for row in answer_rows(DRAWN_SHAFT, sheet, "en", marked(DRAWN_SHAFT, sheet), None)
    }
    (remark,) = (each.replace("\u00a0", " ") for each in rows["T_diagram"].remarks)
    assert remark.startswith("2 ≤ z ≤ 6 m: ✗ Wrong — Jump missed")
    assert rows["T_diagram"].verdict_text == "±\u00a03 of 4"


def test_a_copied_drawing_earns_no_follow_through():
    problem = all_drawn("shaft-design")
    own, *others = draw_variants(problem, 64, "class")
    source = next(each for each in others if each.scheme == own.scheme)
    source = replace(source, givens={**source.givens, **{id: own.givens[id] for id in "abc"}})
    sheet = read_sheet(own.layout, SimulatedStudent().sheet(source), "en")
    marks, found = mark_in_class(own, sheet, VariantMatcher(lambda: [own, source]).resemblance)
    assert found.variant == source.label
    assert marks.score < 0.25
    assert Remark.COPIED in {step.remark for step in marks.steps.values()}


@pytest.mark.parametrize(
    ("drawing", "cause"),
    [
        ("5", "Stretch 1: “5” needs the places where it begins and ends"),
        ("0..4: 16; 3..6: 8", "Stretches 1 and 2 overlap."),
        ("0..4: 16 line; 4..6: 8", "Stretch 1: Give the values at both its ends."),
        ("0..4: 16; 6..4: 8", "Stretch 2: It ends before it begins."),
        ("0..4: 16 mm", "Stretch 1: mm cannot be converted to kN."),
        ("0..4: 1 cap 2 peak 3", "Stretch 1: Give both the extremum's value and its place."),
        ("0..4: 1 cap 2 peak 3 at 5", "Stretch 1: The extremum's place is outside the stretch."),
        ("0..4: 1 line 2 peak 3 at 1", "Stretch 1: Only a curved stretch has an extremum."),
        ("0..1: 1;" * 51, "at most 50 stretches"),
        ("0" * 5001, "the limit is 5000 characters"),
    ],
)
def test_a_drawing_that_cannot_be_read_names_its_stretch(drawing, cause):
    with pytest.raises(Refusal) as refusal:
        read_answer(DRAWN_BEAM.layout.steps["Q_diagram"], drawing, "en")
    assert cause in str(refusal.value)


def test_cuts_with_no_values_are_a_blank():
    assert marked(DRAWN_BEAM, {"Q_diagram": "0..4: ; 4..6: line"}).steps["Q_diagram"].verdict is Verdict.BLANK


def recut(step, key, chance):
    """The right diagram with up to three more cuts in each stretch, some of them doubled, in four digits."""
    curves = step.kind.own_part(curves_of(step.kind.diagram, key.variant.layout, key.values, key.convention))
    scale, stretches = step.kind.scale(curves), []
    for each in key.answer(step):
        curve = next(x for x in curves if x.start <= scale * (each.start + each.end) / 2 <= x.end)
        inner = [chance.uniform(each.start, each.end) for _ in range(chance.randrange(4))]
        for start, end in pairwise(sorted([each.start, *inner, *inner[:1], each.end])):
            peak = each.peak if each.peak and start < each.peak[0] < end else None
            first, last = (curve.at(z * scale) for z in (start, end))
            stretches.append(replace(each, start=start, end=end, first=first, last=last, peak=peak))
    chance.shuffle(stretches)
    return text_of(step.kind.rows(step, tuple(stretches), lambda number: f"{number:.4g}"))


@pytest.mark.parametrize("id", WITH_DIAGRAMS)
def test_any_recutting_of_any_problems_right_diagrams_is_right(id):
    problem, chance = all_drawn(id), random.Random(id)
    for variant in draw_variants(problem, 12, "recut"):
        key, sheet = solve(variant), SimulatedStudent(10).sheet(variant)
        assert lost(variant, sheet) == {}
        for _ in range(3):
            drawings = {
                step.id: recut(step, key, chance) for step in variant.layout.asked if step.kind.diagram
            }
            assert drawings
            assert lost(variant, sheet | drawings) == {}, drawings


@pytest.mark.parametrize("id", WITH_DIAGRAMS)
def test_a_wrong_ordinate_anywhere_in_any_problems_diagrams_is_found(id):
    variant = sample_variant(all_drawn(id))
    key, sheet = solve(variant), SimulatedStudent(10).sheet(variant)
    for step in (each for each in variant.layout.asked if each.kind.diagram):
        right = key.answer(step)
        # A frame's diagram may be zero on every member.
        off = 0.137 * (
            largest_ordinate(curves_of(step.kind.diagram, variant.layout, key.values, key.convention)) or 1000
        )
        for at, each in enumerate(right):
            for end in ("first", "last"):
                wrong = (*right[:at], replace(each, **{end: getattr(each, end) + off}), *right[at + 1 :])
                assert step.id in lost(variant, sheet | {step.id: step.kind.typed(step, wrong)})


@pytest.mark.parametrize("id", WITH_DIAGRAMS)
def test_a_slip_in_the_first_answer_costs_one_step_in_any_problem(id):
    for variant in draw_variants(all_drawn(id), 8, "slip"):
        first = variant.layout.asked[0]
        if first.kind.is_continuous:
            sheet = SimulatedStudent(slips={first.id: lambda value: 1.13 * value}).sheet(variant)
            assert lost(variant, sheet).keys() == {first.id}, sheet


class TestCriticalSection:
    VARIANT = asking("shaft-design", SHAFT, draw=["T"], critical=["T"])

    def verdict(self, place, **changes):
        return marked(self.VARIANT, SHAFT_SHEET | changes | {"T_section": place}).steps["T_section"].verdict

    @pytest.mark.parametrize("place", ["3", "4,4", "6", "550 cm"])
    def test_anywhere_in_the_critical_segment_is_right(self, place):
        assert self.verdict(place) is Verdict.CORRECT

    @pytest.mark.parametrize("place", ["2.8", "6.2", "-1", "40"])
    def test_anywhere_else_is_wrong(self, place):
        assert self.verdict(place) is Verdict.WRONG

    def test_it_follows_the_students_own_diagram_and_needs_one(self):
        own = "0..2: -1; 2..3: -3; 3..6: -5; 6..8: -7"
        assert self.verdict("7", T_diagram=own) is Verdict.FOLLOW_THROUGH
        assert self.verdict("4", T_diagram=own) is Verdict.WRONG
        assert self.verdict("4", T_diagram="") is Verdict.BLANK

    def test_either_of_two_that_tie_is_right(self):
        # T = 3, 1, −1, −3 kN·m
        variant = asking("shaft-design", SHAFT | {"scheme": 2, "M3": 2, "M4": 3}, critical=["T"])
        sheet = SimulatedStudent().sheet(variant)
        assert solve(variant).answer(variant.layout.steps["T_section"]) == ((0, 2), (6, 8))
        assert [lost(variant, sheet | {"T_section": z}) == {} for z in ("1", "4", "7")] == [True, False, True]


@pytest.mark.parametrize(
    ("drawing", "points"),
    [
        ("0..1: 0 line 74.24", 1),
        ("0..1: 0 line -74.24", 1),
        ("0..0.5: 0 line 37.12; 0.5..1: 37.12 line 74.24", 1),
        ("0..1: 74.24", 0),
        ("0..1: 74.24 line 0", 0),
        ("0..1: 0 cup 74.24", 0),
    ],
)
def test_the_stress_over_a_round_section_grows_with_the_radius(drawing, points):
    variant = asking("shaft-design", SHAFT, draw=["tau_rho"])
    assert (
        marked(variant, SHAFT_NUMBERS | {"tau_rho_diagram": drawing}).steps["tau_rho_diagram"].points
        == points
    )


def test_the_critical_section_follows_a_drawing_that_does_not_close():
    variant = asking(OVERHANG, BEAM, draw=["Q", "M"], critical=["M"])
    sheet = {
        "R_A": "20",
        "R_B": "32",
        "Q_max": "20",
        "M_max": "24",
        "Q_diagram": "0..4: 20 line -20; 4..6: 12",
    }
    sheet["M_diagram"] = "0..4: 0 cap 0 peak 20 at 2; 4..6: 0 line 24"
    assert lost(variant, sheet | {"M_section": "6"}).keys() == {"R_A"}
    assert lost(variant, sheet | {"M_section": "2"}).keys() == {"R_A", "M_section"}


def test_a_wrong_shape_costs_once_when_it_is_written_and_then_drawn():
    variant = asking(OVERHANG, BEAM, draw=["Q", "M"], write=["M"])
    sheet = BEAM_NUMBERS | BEAM_DRAWINGS | {"M1_z": "-4z", "M2_z": "-8z"}
    sheet["M_diagram"] = "0..4: 0 line -16; 4..6: -16 line 0"
    assert lost(variant, sheet) == {"M1_z": (1, "wrong-shape")}


def test_a_sign_typed_in_a_cell_is_never_read_as_a_gap_between_digits():
    text = text_of([StretchTexts("0", "4.", "800:100"), StretchTexts("4.", "6", "8;5")])
    rows = rows_in(text)
    assert [(row.start, row.end, normalised(row.first)) for row in rows] == [
        ("0", "4.", "800:100"),
        ("4", "6", "8;5"),
    ]
    assert lost(asking(OVERHANG, BEAM, draw=["Q"]), {"Q_diagram": text})["Q_diagram"] == (2,)
