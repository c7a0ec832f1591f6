"""An instructor's schemes, against the general solver."""

import random
from dataclasses import replace
from functools import cache

import pytest

from grader.marking import Verdict
from grader.mechanics.shafts.model import Segment, Shaft, Supports, Torque
from grader.mechanics.shafts.sections import Circle
from grader.mechanics.shafts.solution import Along
from grader.mechanics.shafts.solver import solve_shaft
from grader.messages import Refusal
from grader.solving import solve
from grader.topics import TopicSettings
from sheets.figures.plots import key_plots
from sheets.figures.settings import FigureSettings
from sheets.problem_check import check_problem
from tests.support.sketches import Multiple, ShaftScheme, Span, shaft_scheme, with_schemes
from variants.adapting.asking import with_steps
from variants.adapting.schemes import in_schemes, own_numbers, with_arrows_kept
from variants.catalogue import built_in_problem
from variants.problem_files.rewriting import contents_of
from variants.sampling import sample_variant
from variants.simulated_students import SimulatedStudent, mistaken_students
from variants.vetting.self_test import marked

BUILT_IN = built_in_problem("shaft-design")


def random_scheme(chance):
    def torque():
        return Multiple(f"M{chance.randint(1, 6)}", chance.choice([1, -1, 1, -1, 2, -0.5]))

    lengths = [
        Multiple(chance.choice(["a", "b", "c", "L1"]), chance.choice([1, 1, 2, 0.5])) for _ in range(6)
    ]
    torques = [torque(), *(torque() if chance.random() < 0.8 else None for _ in range(chance.randint(1, 5)))]
    chance.shuffle(torques)
    return ShaftScheme(chance.choice(["left", "right"]), tuple(map(Span, lengths, torques)))


SCHEMES = {number: random_scheme(random.Random(number)) for number in range(1, 41)}


@cache
def adapted():
    return with_schemes(BUILT_IN, SCHEMES)


def test_the_schemes_are_read_back_and_the_problem_is_sound():
    assert {number: shaft_scheme(adapted(), number) for number in SCHEMES} == SCHEMES
    assert not check_problem(adapted()).faults


@pytest.mark.parametrize("side", ["right", "left"])
def test_key_figure_and_diagrams_are_the_solvers(side):
    sign = 1 if side == "right" else -1
    for number, scheme in SCHEMES.items():
        variant = replace(sample_variant(adapted(), number), signs=TopicSettings(cut_side=side))
        key, is_left = solve(variant), scheme.fixed == "left"
        values, section = key.values, Circle(key.values["d"])
        lengths = [span.length.factor * values[span.length.given] for span in scheme.spans]
        bare = Shaft(Supports(scheme.fixed), tuple(Segment(length, section, 80e9) for length in lengths))
        joints = bare.joints
        torques = [
            Torque(joints[index + is_left], span.torque.factor * values[span.torque.given])
            for index, span in enumerate(scheme.spans)
            if span.torque
        ]
        shaft = solve_shaft(replace(bare, torques=tuple(torques)))
        close = {"rel": 1e-7, "abs": 1e-7}
        assert values["M_R"] == pytest.approx(-sum(torque.value for torque in torques), **close)
        assert values["tau_max"] == pytest.approx(shaft.tau_max, **close)
        assert shaft.tau_max <= 80e6
        plots = {plot.diagram.id: plot.traces for plot in key_plots(key)}
        for index in range(len(lengths)):
            torque = sign * shaft.at(Along.TORQUE, (joints[index] + joints[index + 1]) / 2)
            angles = [sign * shaft.at(Along.ROTATION, z) for z in joints[index : index + 2]]
            from_wall = index + 1 if is_left else len(lengths) - index
            assert values[f"T{index + 1}"] == pytest.approx(torque, **close)
            assert values[f"phi{from_wall}"] == pytest.approx(angles[is_left], **close)
            assert plots["T"][index].values == pytest.approx([torque / 1000] * 2, **close)
            assert plots["tau"][index].values[0] == pytest.approx(
                torque * 16e-6 / 3.14159265 / values["d"] ** 3, **close
            )
            assert plots["phi"][index].values == pytest.approx(angles, **close)
        figure = FigureSettings(variant.layout.member.settings, variant, variant.values)
        assert figure.word("fixed") == scheme.fixed
        drawn = [row.number(name) for row in figure.rows("torques") for name in ("at", "value")]
        assert drawn == pytest.approx([each for torque in torques for each in (torque.at, torque.value)])
        assert set(variant.layout.givens) == scheme.givens | {"theta_allow", "tau_allow", "G", "sizes"}


@pytest.mark.parametrize(
    "signs", [TopicSettings(), TopicSettings(positive_sense="clockwise", cut_side="left")]
)
def test_a_slip_costs_one_step_and_typical_mistakes_are_named(signs):
    named = {"left": set(), "right": set()}
    for number in range(1, 13):
        variant = replace(sample_variant(adapted(), number), signs=signs)
        for id in ("M_R", "T2", "phi1"):
            marks = marked(variant, SimulatedStudent(slips={id: lambda value: value * 0.83}).sheet(variant))
            assert {step for step, each in marks.steps.items() if each.verdict is Verdict.WRONG} <= {id}, (
                number
            )
        for mistake, student in mistaken_students(variant.layout):
            if mistake in ("directions-ignored", "applied-for-internal", "twist-not-accumulated"):
                steps = marked(variant, student.sheet(variant)).steps.values()
                named[SCHEMES[number].fixed] |= {mistake for each in steps if mistake in each.mistakes}
    assert [len(found) for found in named.values()] == [3, 3]


def test_the_built_in_schemes_need_no_formulas_of_their_own_and_others_are_left_alone():
    again = with_schemes(BUILT_IN, {5: shaft_scheme(BUILT_IN, 5)})
    assert solve(sample_variant(again, 5)).answers == solve(sample_variant(BUILT_IN, 5)).answers
    assert own_numbers(in_schemes(again)) == [5]
    assert (
        sample_variant(with_schemes(BUILT_IN, {5: SCHEMES[1]}), 6).givens
        == sample_variant(BUILT_IN, 6).givens
    )


def test_a_scheme_is_only_its_shaft():
    contents = contents_of(adapted().source)
    assert {key for scheme in contents["schemes"].values() for key in scheme} == {"title", "shaft"}
    assert contents["steps"] == contents_of(BUILT_IN.source)["steps"]


def test_unused_givens_go_and_unasked_steps_stay_unasked():
    fewer = with_steps(BUILT_IN, (), ["tau1"])
    short = ShaftScheme(
        "right", (Span(Multiple("a"), Multiple("M1")), Span(Multiple("b"), Multiple("M2", -1)))
    )
    problem = with_schemes(fewer, dict.fromkeys(fewer.schemes) | {77: short})
    assert problem.schemes == (77,)
    assert not {"c", "M3", "M4"} & problem.givens.keys()
    assert not {"tau1", "T3"} & set(problem.asked_ids)
    assert shaft_scheme(with_arrows_kept(problem), 77).torques[2] == Multiple("M2", 1)
    assert not check_problem(with_schemes(problem, {1: shaft_scheme(BUILT_IN, 3)})).faults
    with pytest.raises(Refusal, match="must remain"):
        with_schemes(problem, {77: None})
