"""A frame's answers, typed, drawn and written. Every one here was worked by hand."""

import pytest

from grader.marking import Verdict
from grader.messages import Refusal
from grader.solving import solve
from sheets.feedback import answer_rows
from sheets.solution import own_diagrams, worked_solution
from tests.support.asking import asking, lost
from tests.support.frames import DRAWINGS, ELL, EXTREMUM, GIVENS, NUMBERS, ORDINATES
from tests.validation.random_frames import posed_frame
from variants.vetting.self_test import marked

TYPED, DRAWN = asking(ELL, GIVENS), asking(ELL, GIVENS, draw="NQM")
SHEET = NUMBERS | ORDINATES | EXTREMUM
# With a pin at B too, and no F. H_B = −80/21 kN.
PINNED = asking(ELL.replace('"roller"', '"pin"') + 'ask = ["coefficients", "M"]', GIVENS | {"F": 0})
PINNED_SHEET = {"H_B": "-3.81", "H_A": "3.81", "R_A": "22.86", "R_B": "17.14", "M1_end": "-11.43"}
PINNED_SHEET |= {"z2_ext": "2.286", "M2_ext": "14.69", "M_max": "14.69"}


def test_each_value_is_asked_once():
    assert solve(TYPED).answers == pytest.approx({id: float(text) for id, text in SHEET.items()})


def test_a_member_listed_the_other_way_reverses_only_the_sign_of_its_moment():
    values = solve(asking(ELL.replace('[["A", "C"]', '[["C", "A"]'), GIVENS)).values
    assert [values[id] / 1000 for id in ("N1_start", "Q1_start", "M1_start", "M2_start")] == [-14, 8, -24, 24]


@pytest.mark.parametrize(
    ("changes", "step", "mistake"),
    [
        # The resultant at the beam's end, carried on from the post to the roller.
        (
            {"R_B": "46", "R_A": "-6", "N1_start": "6", "Q2_start": "-6", "Q2_end": "-46", "M_max": "80"}
            | dict.fromkeys(EXTREMUM, ""),
            "R_B",
            "resultant-at-end",
        ),
        ({"z2_ext": "2.6"}, "z2_ext", "from-the-other-end"),
        ({"M_max": "24"}, "M_max", "extremum-missed"),
        # The beam's shear force from the joint, after a wrong sign in the post.
        ({"N1_start": "14"}, "N1_start", "sign"),
    ],
)
def test_a_mistake_costs_one_step_and_is_named(changes, step, mistake):
    ((id, (points, *mistakes)),) = lost(TYPED, SHEET | changes).items()
    assert (id, points) == (step, 1)
    assert mistake in mistakes


def test_a_slip_is_followed_through_a_joint():
    slipped = {
        "N1_start": "-12",
        "Q2_start": "12",
        "Q2_end": "-28",
        "z2_ext": "1.2",
        "M2_ext": "31.2",
        "M_max": "31.2",
    }
    assert list(lost(TYPED, SHEET | slipped)) == ["N1_start"]


def test_each_member_is_drawn_by_itself_with_its_own_z():
    assert solve(DRAWN).answers == pytest.approx({id: float(x) for id, x in NUMBERS.items()} | DRAWINGS)
    assert lost(DRAWN, NUMBERS | DRAWINGS) == {}
    assert set(DRAWN.problem.asked_ids) == {*NUMBERS, *DRAWINGS}


@pytest.mark.parametrize(
    ("id", "drawing"),
    [
        ("M2_diagram", "0..4: 24 cup 0 peak 33.8 at 1.4"),
        ("M2_diagram", "0..4: 0 cap 24 peak 33.8 at 2.6"),
        ("M1_diagram", "0..3: 24"),
        ("M1_diagram", ""),
        ("N2_diagram", "0..4: -8"),
        ("Q2_diagram", "0..2: 14 line -6"),
    ],
)
def test_a_wrong_member_costs_only_itself(id, drawing):
    assert list(lost(DRAWN, NUMBERS | DRAWINGS | {id: drawing})) == [id]


def test_a_wrong_reaction_is_followed_into_the_drawings():
    slipped = {"R_A": "12", "N1_diagram": "0..3: -12", "Q2_diagram": "0..4: 12 line -28", "M_max": "31.2"}
    slipped["M2_diagram"] = "0..4: 24 cap -8 peak 31.2 at 1.2"
    assert list(lost(DRAWN, NUMBERS | DRAWINGS | slipped)) == ["R_A"]


def test_lines_along_the_axis_earn_nothing():
    assert marked(DRAWN, {id: text.partition(":")[0] + ": 0" for id, text in DRAWINGS.items()}).points == 0


def test_a_students_drawings_are_laid_on_their_own_members():
    typed = {"M2_diagram": "0..1: 24 line 30; 1..4: 30 line 0", "Q1_diagram": DRAWINGS["Q1_diagram"]}
    rows = answer_rows(DRAWN, typed, "en", marked(DRAWN, typed), solve(DRAWN))
    told = own_diagrams(DRAWN, rows).drawn().scene.description
    assert "A–C 8." in told
    assert "C–B 24 … 30 (wrong); C–B 30 … 0 (wrong)." in told
    assert "C–B 24 … 33.8 … 0" in worked_solution(solve(DRAWN), rows).drawings[0].scene.description


@pytest.mark.parametrize("beam", ["24 + 14z - 5z^2", "26z - 5z^2", "R_B*z - q*z^2/2"])
def test_a_member_is_written_from_either_of_its_ends(beam):
    written = asking(ELL, GIVENS, write="M")
    assert lost(written, SHEET | {"M1_z": "8z", "M2_z": beam}) == {}
    assert list(lost(written, SHEET | {"M1_z": "8z", "M2_z": "14z - 5z^2"})) == ["M2_z"]


def test_a_frame_has_no_one_axis_to_pick_a_section_on():
    with pytest.raises(Refusal, match="critical"):
        asking(ELL, GIVENS, critical="M")


@pytest.mark.parametrize(
    ("redundant", "delta", "free"),
    [("h-b", "21", "80"), ("h-a", "21", "-80"), ("r-b", "37.33", "-640"), ("m1-c", "2.333", "26.67")],
)
def test_any_redundant_is_right_with_its_own_coefficients(redundant, delta, free):
    marks = marked(PINNED, PINNED_SHEET | {"redundant": redundant, "delta_11": delta, "Delta_1F": free})
    assert {step.verdict for step in marks.steps.values()} == {Verdict.CORRECT}


def test_another_redundants_coefficients_are_wrong():
    sheet = PINNED_SHEET | {"redundant": "m1-c", "delta_11": "21", "Delta_1F": "80"}
    assert "delta_11" in lost(PINNED, sheet)


def test_a_wrong_coefficient_is_followed_from_the_students_own_redundant():
    """M at C comes to −14 kN·m."""
    sheet = {"redundant": "m1-c", "delta_11": "2.333", "Delta_1F": "32.67", "M1_end": "-14", "H_A": "4.667"}
    sheet |= {
        "H_B": "-4.667",
        "R_A": "23.5",
        "R_B": "16.5",
        "z2_ext": "2.35",
        "M2_ext": "13.61",
        "M_max": "14",
    }
    assert list(lost(PINNED, sheet)) == ["Delta_1F"]


def test_a_slip_is_followed_back_through_a_joint():
    """From the roller: Q at B is taken as −30 kN, and carried to the post with the right reactions."""
    slipped = {
        "Q2_end": "-30",
        "Q2_start": "10",
        "N1_start": "-10",
        "M1_end": "40",
        "z2_ext": "1",
        "M2_ext": "45",
    }
    assert len(lost(TYPED, SHEET | slipped | {"M_max": "45"})) == 1


def test_a_slip_is_followed_through_a_hinge():
    """Q at the beam's left end is taken as 24 kN, so that M comes to 8 kN·m at the hinge and goes on from there."""
    portal = {
        "nodes": {"A": [0, 0], "C": [0, 3], "D": [2, 3], "E": [4, 3], "B": [4, 0]},
        "members": [["A", "C"], ["C", "D"], ["D", "E"], ["E", "B"]],
        "supports": [{"node": node, "kind": "pin"} for node in "AB"],
        "hinges": ["D"],
        "distributed": [{"member": list(names), "y": -10e3} for names in ("CD", "DE")],
    }
    variant = posed_frame(portal)
    sheet = {id: str(value) for id, value in solve(variant).answers.items()}
    assert [float(sheet[id]) for id in ("Q2_start", "M1_end", "M3_end")] == pytest.approx([20, -20, -20])
    slipped = {"Q2_start": "24", "Q2_end": "4", "Q3_end": "-16", "N4_start": "-16", "M3_end": "-4"}
    assert list(lost(variant, sheet | slipped)) == ["Q2_start"]
