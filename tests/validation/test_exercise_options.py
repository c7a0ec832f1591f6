"""Exercises from course notes, each posed with a built-in problem and only the givens that it has."""

import math
import re
from dataclasses import dataclass, replace
from functools import cached_property

import pytest

from grader.conventions import EXACT
from grader.solving import Variant, solve
from grader.topics import TopicSettings
from sheets.figures.drawing import strictly
from sheets.solution import worked_solution
from sheets.statement import statement_of
from sheets.text import as_plain
from sheets.translation import LANGUAGE_NAMES, translated, use_language
from variants.catalogue import built_in_problem
from variants.givens import read_assignments
from variants.problem_files.editing import with_points
from variants.problem_files.loading import trusted_problem
from variants.vetting import solved
from variants.vetting.self_test import marked


@dataclass(frozen=True)
class Exercise:
    problem: str
    givens: str
    answers: dict  # in the steps' units. Every other step is dropped
    unsaid: str = ""  # a pattern that its statement and figures must not hold
    cut_side: str = "right"

    @cached_property
    def variant(self):
        whole, pairs = built_in_problem(self.problem), self.givens.split()
        asked = whole.layout(int(pairs[0].removeprefix("scheme="))).asked
        dropped = {step.id: 0 for step in asked if step.id not in self.answers}
        problem = trusted_problem(with_points(whole.source, dropped))
        return Variant(problem, "1", read_assignments(problem, pairs), TopicSettings(cut_side=self.cut_side))


EXERCISES = {
    "power-without-allowable-stress": Exercise(
        "power-from-twist",
        "scheme=1 D=250 d=170 L=5 phi=1 G=80 n=25",
        {"T": 84.19, "P": 220.4, "tau_max": 34.91},
        unsaid="allowable|lowest",
    ),
    "pulleys-without-lengths": Exercise(
        "power-shaft",
        "scheme=4 P1=3 P2=7 n=1400 tau_allow=80 theta_allow=0.25 G=80",
        {"d_tau": 14.49, "d_theta": 34.36},
        unsaid=r"rotation|[1-9] m\b|smallest",
    ),
    "shear-limit-from-normal": Exercise(
        "power-shaft",
        "scheme=8 P1=3 P2=7 n=1400 sigma_allow=160 theta_allow=0.25 G=80",
        {"tau_from_sigma": 80, "d_tau": 14.49, "d_theta": 34.36},
        unsaid=r"rotation|[1-9] m\b|smallest",
    ),
    "torques-given": Exercise(
        "power-shaft",
        "scheme=9 M_A=300 M_C=500 M_D=700 tau_allow=40",
        {"M0": 1500, "T_max": 1200, "d_tau": 1000 * (16 * 1200 / (math.pi * 40e6)) ** (1 / 3)},
        unsaid="rotation|power|speed",
    ),
    "diagram-alone": Exercise(
        "power-shaft",
        "scheme=10 M_B=955 M_C=637",
        {"T1": -1592, "T2": -637},
        unsaid="rotation|diameter|stress|modulus",
    ),
    "twist-between-any-sections": Exercise(
        "allowable-load",
        "scheme=6 D1=60 tau_allow=80 G=75 twist_allow=0.05",
        {"T_allow": 3.393, "area_allow": 4.771},
        unsaid=r"allowable load|rotations|[1-9] m\b",
    ),
    "polar-moment-and-verdict": Exercise(
        "distributed-torque",
        "scheme=7 a=2 b=3 c=2.5 m1=0.5 M1=3 M2=1 J_p=937.5 G=80 theta_allow=0.1",
        {
            "M_A": -2.3222,
            "T_A": -2.3222,
            "T2": 1.1778,
            "T_C": 0.1778,
            "theta_max": math.radians(0.1774),
            "stiff_enough": False,
        },
        unsaid="diameter",
        cut_side="left",
    ),
    "no-wall": Exercise(
        "distributed-torque",
        "scheme=8 a=1.5 m2=0.4 J_p=60 G=80",
        {"M_A": 0.4 * 1.5, "T_mid": 0.4 * (1.5 - 0.75), "phi_B": 400 * 1.5**2 / (2 * 80e9 * 60e-8)},
        unsaid="allowable|fixed",
        cut_side="left",
    ),
    "area-of-the-rods": Exercise(
        "shaft-with-rods",
        "scheme=4 A_r=4 r=100 l=2 E=200",
        {"K": 2 * 200e6 * 4e-4 * 0.1**2 / 2},
        unsaid="diameter",
    ),
    "unlike-springs": Exercise(
        "bar-on-springs",
        "scheme=4 D1=60 d1=10 n1=10 D2=50 d2=8 n2=8 G=80",
        {"C_first": 463.0 / 10, "C_second": 327.7 / 8},
        unsaid="stress|tilt",
    ),
    "key-dropped": Exercise(
        "flange-coupling",
        "scheme=1 d=80 tau_allow=40 n_b=4 d_b=20 D_b=200 tau_bolt_allow=20",
        {"T_shaft": math.pi * 0.08**3 / 16 * 40e3, "T_bolts": 2.513},
        unsaid="key",
    ),
    "no-key": Exercise(
        "flange-coupling",
        "scheme=4 d=80 tau_allow=40 n_b=4 d_b=20 D_b=200 tau_bolt_allow=20",
        {"T_allow": 2.513, "weaker": "bolts"},
        unsaid="key|speed",
    ),
    "bolts-alone": Exercise(
        "flange-coupling",
        "scheme=4 n_b=10 d_b=20 D_b=250 tau_bolt_allow=85",
        {"T_bolts": 33.38},
        unsaid="key|solid",
    ),
    "second-rod": Exercise(
        "pin-joint",
        "scheme=5 P=5 d=25 d_r=30 d_e=40",
        {"tau": 5.093, "sigma": 7.074, "sigma_e": 3.979},
        unsaid="bearing|limit|safety",
    ),
    "pads": Exercise(
        "punching",
        "scheme=5 P=15 l1=1 l2=2 sigma_b_allow=2.75",
        {"R_A": 10, "R_B": 5, "a_A_min": 60.3},
        unsaid="multiples|slab",
    ),
    "given-pins": Exercise(
        "pinned-bracket",
        "scheme=5 a=1 c=1 beta=30 P=20 pin_A=18 pin_B=18 pin_D=18 i_A=2 i_B=2 i_D=2",
        # A load at the middle of the beam and a tie at 30° put that same force on every pin.
        {"A_A": 509, **dict.fromkeys(("tau_A", "tau_B", "tau_D"), 20e3 / 509)},
        unsaid="allowable|single shear",
    ),
    "single-and-double-shear": Exercise(
        "pinned-bracket",
        "scheme=5 a=1 c=1 beta=30 P=20 pin_B=18 pin_D=18 i_B=1 i_D=2",
        {"tau_B": 2 * 20e3 / 509, "tau_D": 20e3 / 509},
    ),
    "wood": Exercise("strain-gauge", "scheme=5", {"wood_fracture": "grain"}, unsaid="gauge|plane|magnitudes"),
}
each_exercise = pytest.mark.parametrize("exercise", EXERCISES.values(), ids=list(EXERCISES))


@each_exercise
def test_its_answers_are_the_key_and_earn_full_marks(exercise):
    variant = exercise.variant
    assert solved(variant)[0].answers == {
        id: answer if isinstance(answer, str | bool) else pytest.approx(answer, rel=5e-4)
        for id, answer in exercise.answers.items()
    }
    typed = {id: "no" if answer is False else str(answer) for id, answer in exercise.answers.items()}
    assert marked(variant, typed).score == 1


@each_exercise
def test_the_student_is_told_only_what_the_exercise_has(exercise):
    variant = exercise.variant
    assert variant.layout.givens.keys() - variant.layout.unstated == variant.givens.keys() - {"scheme"}
    statement = statement_of(variant)
    told = [*map(as_plain, (*statement.paragraphs, *statement.data))]
    told += (drawing.scene.description for drawing in statement.drawings)
    assert not (exercise.unsaid and re.search(exercise.unsaid, " ".join(told).replace("\u00a0", " "), re.I))


def sentences_in(*texts):
    return len(re.findall(r"[.?](?!\S)|[。？]", " ".join(texts)))


@each_exercise
def test_every_language_drops_as_many_sentences(exercise):
    """A sentence goes by the symbols that it names, so its translation must name them too."""
    layout, lost = exercise.variant.layout, {}
    for language in LANGUAGE_NAMES:
        with use_language(language), strictly():
            written = sentences_in(translated(layout.statement), translated(layout.conditions))
            written -= sentences_in(*map(translated, layout.questions))
            lost[language] = written - sentences_in(*map(as_plain, statement_of(exercise.variant).paragraphs))
            assert worked_solution(solve(exercise.variant)).sections
    assert set(lost.values()) == {lost["en"]}, lost


def test_the_notes_equations_of_torque_and_rotation_summed_from_the_left():
    posed = EXERCISES["polar-moment-and-verdict"].variant
    key = solve(replace(posed, problem=built_in_problem("distributed-torque")))
    z = 1.3
    noted = {
        z: (-2322.2 + 500 * z - 125 * z**2, -2322.2 * z + 250 * z**2 - 41.67 * z**3),
        3: (1177.8, -3977.8 + 1177.8 * (3 - 2)),
        6: (177.8, -444.4 + 177.8 * (6 - 5)),
    }
    steps = key.variant.layout.steps
    for at, expected in noted.items():
        found = [steps[id].formula.value({**key.values, "z": at}, EXACT) for id in ("T_z", "phi_z")]
        assert found == pytest.approx(expected, rel=5e-4)
