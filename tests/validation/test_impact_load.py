"""The key of `impact-load`, against PyNiteFEA on what the figure shows, free vibration, and a published case."""

import math
from dataclasses import replace
from itertools import accumulate, pairwise

import pytest
from Pynite import FEModel3D

from grader.messages import Refusal
from grader.rules import Accepted, Rules
from grader.solving import Variant, solve
from sheets.figures.drawing import solution_drawings, strictly
from sheets.figures.settings import FigureSettings
from tests.support.catalogue import drawn
from tests.validation.beam_problems import I_BEAMS
from variants.catalogue import built_in_problem
from variants.sampling import sample_variant
from variants.vetting.self_test import marked
from variants.vetting.soundness import solved

PROBLEM = built_in_problem("impact-load")
ROD = {"scheme": 1, "m": 20, "g": 9.81, "h": 15, "l": 2, "d": 15, "E": 210}
CASE = "Combo 1"


def section_of(variant):
    """I and W."""
    given = variant.values
    if "profile" in given:
        modulus, moment, *_ = I_BEAMS[variant.layout.givens["profile"].table.name_at(given["profile"])]
        return moment * 1e-8, modulus * 1e-6
    if "d" in given:
        moment, depth = math.pi * given["d"] ** 4 / 64, given["d"]
    else:
        moment, depth = given["b0"] * given["h0"] ** 3 / 12, given["h0"]
    return moment, moment / (depth / 2)


def bar_at_rest(variant, figure, weight, _stiffness):
    found, stresses, parts = {}, [], figure.rows("parts")
    for number, part in enumerate(parts, 1):
        area = part.number("area") if part.has("area") else math.pi * (part.number("d") / 2) ** 2
        stresses.append(weight / area)
        found |= {"A": area, f"A_{number}": area}
        found[f"Delta_l_{number}"] = stresses[-1] / variant.values["E"] * part.number("length")
    travel = sum(found[f"Delta_l_{number + 1}"] for number in range(len(parts)))
    return found | {"sigma_st": max(stresses), "delta_st": travel}


def beam_at_rest(variant, figure, weight, stiffness):
    """The springs are rigid if they have no stiffness."""
    frame, (moment, modulus) = FEModel3D(), section_of(variant)
    frame.add_material("m", variant.values["E"], variant.values["E"], 0.3, 0)
    frame.add_section("s", 1, moment, moment, 1)
    places = [0, *accumulate(row.number("length") for row in figure.rows("segments"))]

    def node(row):
        return str(next(n for n, x in enumerate(places) if x == pytest.approx(row.number("at"))))

    for index, x in enumerate(places):
        frame.add_node(str(index), x, 0, 0)
        frame.def_support(str(index), True, False, True, True, True, False)
    for start, end in pairwise(list(frame.nodes)):
        frame.add_member(start + end, start, end, "m", "s")
    for row in figure.rows("supports"):
        yields = bool(stiffness) and row.has("is_spring")
        frame.def_support(node(row), True, not yields, True, True, True, row.word("kind") == "fixed")
        if yields:
            frame.def_support_spring(node(row), "DY", stiffness)
    frame.add_node_load(node(figure), "FY", -weight)
    frame.analyze_linear(check_stability=False, sparse=False)

    sagging = [-each.moment("Mz", x) for each in frame.members.values() for x in (0, each.L())]
    largest = max(map(abs, sagging))
    found = {"I_x": moment, "W_x": modulus, "M_st": largest, "sigma_st": largest / modulus}
    found |= {"M_A": sagging[0], "M_C": sagging[1], "moments": sagging}
    for row in figure.rows("points"):
        found["delta_D_st"] = abs(frame.nodes[node(row)].DY[CASE])
    for row in (each for each in figure.rows("supports") if each.has("is_spring")):
        found["lambda_s"] = found[f"lambda_{row.word('name')}"] = abs(frame.nodes[node(row)].DY[CASE])
    return found | {"delta_st": -frame.nodes[node(figure)].DY[CASE]}


def factor(static, height):
    """From the touch on, the load swings about its static place, starting at the speed of its fall."""
    speed, frequency = math.sqrt(2 * 9.81 * height), math.sqrt(9.81 / static)
    return (static + math.hypot(static, speed / frequency)) / static


def expected_for(variant):
    given = variant.values
    figure = FigureSettings(variant.layout.figures[0].settings, variant, given)
    at_rest = bar_at_rest if figure.has("parts") else beam_at_rest
    weight, height = given["m"] * 9.81 if "m" in given else given["P"], figure.number("height")
    found = at_rest(variant, figure, weight, None)
    k = factor(found["delta_st"], height)
    found |= {"P_m": weight, "k_d": k, "F_max": k * weight, "U": k**2 * weight * found["delta_st"] / 2}
    found |= {"sigma_max": k * found["sigma_st"], "delta_max": k * found["delta_st"]}
    found["delta_D"] = k * found.get("delta_D_st", 0)
    if not figure.has("spring"):
        return found | {"strong_enough": found["sigma_max"] <= given["sigma_allow"]}

    stiffness = given.get("c") or 1 / given["alpha"]
    soft = at_rest(variant, figure, weight, stiffness)
    if figure.has("cushion"):
        soft |= {"lambda_s": weight / stiffness, "delta_st": soft["delta_st"] + weight / stiffness}
    found |= {id: value for id, value in soft.items() if id.startswith("lambda")}
    found |= {"delta_s": soft["delta_st"], "k_s": factor(soft["delta_st"], height)}
    stress = found["k_s"] * soft["sigma_st"]
    return found | {"sigma_s": stress, "relief": found["sigma_max"] / stress}


def assert_agrees(variant):
    key, expected = solve(variant).values, expected_for(variant)
    for step in variant.layout.asked:
        if step.id == "h_allow":
            stress = expected["sigma_st"] * factor(expected["delta_st"], key[step.id])
            assert stress == pytest.approx(variant.values["sigma_allow"]), variant.givens
        else:
            assert key[step.id] == pytest.approx(expected[step.id]), (step.id, variant.givens)
    for diagram in variant.layout.diagrams:
        ends = [end.number(key, frozenset()) for piece in diagram.pieces for end in piece.ends]
        assert ends == pytest.approx(expected["moments"], abs=1e-3), variant.givens


def test_every_answer_of_every_scheme_agrees_with_the_solver():
    variants = drawn(PROBLEM.id)[:54]
    assert {variant.scheme for variant in variants} == set(PROBLEM.schemes)
    for variant in variants:
        assert_agrees(variant)


@pytest.mark.parametrize(
    ("scheme", "changes"),
    [
        (3, {"d1": 16, "d2": 30}),
        (5, {"A1": 12, "A2": 12, "A3": 12}),
        (8, {"a": 2, "b": 2}),
        (13, {"a": 3, "b": 0.4}),
        (13, {"a": 0.4, "b": 3}),
        (9, {"h": 0}),
        (14, {"h": 0}),
    ],
)
def test_a_booklets_numbers_outside_the_ranges(scheme, changes):
    variant = sample_variant(PROBLEM, scheme)
    variant = replace(variant, givens={**variant.givens, **changes})
    assert_agrees(variant)
    with strictly():
        assert solution_drawings(solved(variant)[0])


def test_the_published_collar_on_a_rod():
    """Gere, Mechanics of Materials, example 2.16, as FOSSEE's Python Textbook Companions work it."""
    answers = solved(Variant(PROBLEM, "1", ROD))[0].answers
    assert (answers["delta_max"], answers["sigma_max"]) == pytest.approx((1.79, 188.13), rel=0.015)


@pytest.mark.parametrize(("accepted", "lost"), [(Accepted.ANY, 0), (Accepted.EXACT, 1)])
def test_gravity_may_be_rounded_unless_the_assignment_forbids_it(accepted, lost):
    answers = solve(Variant(PROBLEM, "1", ROD | {"g": 10})).answers
    variant = Variant(PROBLEM, "1", ROD, rules=Rules(conventions=accepted))
    marks = marked(variant, {id: str(value) for id, value in answers.items()})
    assert marks.max_points - marks.points == lost


def test_the_shortened_factor_costs_one_step_and_is_named():
    variant = sample_variant(PROBLEM, 18)
    key = solve(variant).answers
    short = math.sqrt(2 * variant.givens["h"] * 10 / key["delta_s"])
    stress = short * key["sigma_st"]
    answers = key | {"k_s": short, "sigma_s": stress, "relief": key["sigma_max"] / stress}
    marks = marked(variant, {id: str(value) for id, value in answers.items()})
    assert marks.max_points - marks.points == 1
    assert "dynamic-factor-shortened" in marks.steps["k_s"].mistakes


def test_a_posts_stresses_and_displacements_count_with_their_minus_signs():
    variant = sample_variant(PROBLEM, 7)
    signed = ("sigma", "delta", "Delta", "lambda")
    typed = {id: str(-x if id.startswith(signed) else x) for id, x in solve(variant).answers.items()}
    assert marked(variant, typed).score == 1


@pytest.mark.parametrize(
    ("changes", "cause"), [({"sigma_allow": 2}, "No height is safe"), ({"g": 981}, "between 9.7 and 10")]
)
def test_impossible_givens_are_refused(changes, cause):
    with pytest.raises(Refusal, match=cause):
        solved(Variant(PROBLEM, "1", ROD | changes))
