"""The chapters' concept questions: how they are marked, and their keys against closed forms."""

from itertools import product
from math import cos, hypot, inf, pi, radians, sin, sqrt, tanh

import pytest

from grader.solving import Variant, solve
from sheets.feedback import answer_rows
from sheets.problem_check import check_problem
from variants.catalogue import CHAPTERS, bank_paths, built_in_problem
from variants.vetting.self_test import marked

each_chapter = pytest.mark.parametrize("chapter", CHAPTERS)


def bank(chapter):
    return Variant(built_in_problem(f"{chapter}-concepts"), "1", {})


def key(chapter, question):
    return set(solve(bank(chapter)).answers[question].split(", "))


def test_every_chapter_has_a_bank():
    assert list(bank_paths()) == [f"{chapter}-concepts" for chapter in CHAPTERS]
    assert all(built_in_problem(id).id == id for id in bank_paths())


@each_chapter
def test_a_bank_passes_the_check_of_problems(chapter):
    findings = check_problem(bank(chapter).problem)
    assert not findings.faults
    assert not findings.warnings


@each_chapter
def test_the_key_earns_full_marks(chapter):
    marks = marked(bank(chapter), solve(bank(chapter)).answers)
    assert marks.points == marks.max_points == 8


@each_chapter
def test_one_tick_amiss_loses_its_question_and_a_wrong_option_shows_its_reason(chapter):
    variant = bank(chapter)
    answers = solve(variant).answers
    for step in variant.layout.asked:
        right = key(chapter, step.id)
        for option in step.kind.options:
            ticks = {option} - right if step.kind.takes_one else right ^ {option}
            typed = {**answers, step.id: ", ".join(ticks)}
            marks = marked(variant, typed)
            assert marks.steps[step.id].points == 0
            assert marks.points == marks.max_points - 1
            rows = answer_rows(variant, typed, "en", marks, None)
            remarks = " ".join(remark for row in rows for remark in row.remarks)
            assert {id for id, reason in step.kind.reasons.items() if reason in remarks} == {option} - right


# Closed forms. Each argument is a multiple of some starting value.


def circle_area(d):
    return pi * d**2 / 4


def polar_moment(d):
    return pi * d**4 / 32


def elongation(length=1, d=1):
    return length / circle_area(d)


def thermal_stress(temperature=1, length=1, area=1, modulus=1, expansion=1):
    reaction = (expansion * temperature * length) / (length / (modulus * area))
    return reaction / area


def rivet_shear(d=1, planes=1):
    return 1 / (planes * circle_area(d))


def bolt_force(bolts=1, circle=1):
    return 1 / (bolts * circle / 2)


def rectangle_moment(width, height):
    return width * height**3 / 12


def rectangle_stress(width, height):
    return (height / 2) / rectangle_moment(width, height)


def shaft_stress(d=1, bore=0):
    return (d / 2) / (polar_moment(d) - polar_moment(bore))


def twist(torque=1, length=1, modulus=1, d=1, bore=0):
    return torque * length / (modulus * (polar_moment(d) - polar_moment(bore)))


def sag(span=1, modulus=1):
    return 5 * span**4 / (384 * modulus)


def integral(function, start=0, end=1, strips=2000):
    width = (end - start) / strips
    return sum(function(start + (n + 0.5) * width) for n in range(strips)) * width


def triangle_moment(power, level=0):
    """Of a triangle of unit base and height, about a line at this level above its base."""
    return integral(lambda y: (1 - y) * (y - level) ** power)


def holding(**claims):
    return {option.replace("_", "-") for option, holds in claims.items() if holds}


def close(a, b):
    return a == pytest.approx(b, rel=1e-4, abs=1e-6)


FACTORS = {
    **{f"It becomes {n} times as large": n for n in (2, 4, 8, 16)},
    **{f"It becomes 1/{n} as large": 1 / n for n in (2, 4, 8, 16)},
    **{f"{n} to 1": n for n in (1, 4, 8, 16)},
    "It stays the same": 1,
    "It becomes larger": inf,
    "It becomes smaller": 0,
    "One third of the force": 1 / 3,
    "One half of the force": 1 / 2,
    "Two thirds of the force": 2 / 3,
    "The whole of the force": 1,
    "One quarter of the height": 1 / 4,
    "One third of the height": 1 / 3,
    "One half of the height": 1 / 2,
    "Two thirds of the height": 2 / 3,
}
RATIOS = {
    ("axial", "larger_bar"): elongation(length=2, d=2) / elongation(),
    ("axial", "own_weight"): 1 / integral(lambda below: below),
    ("axial", "between_walls"): (1 / elongation(1 / 3)) / (1 / elongation(1 / 3) + 1 / elongation(2 / 3)),
    ("shear", "double_shear"): rivet_shear(planes=2) / rivet_shear(),
    ("shear", "punch_force"): (pi * 2) / (pi * 1),  # the hole's perimeter
    ("shear", "bolt_circle"): bolt_force(bolts=2, circle=2) / bolt_force(),
    ("sections", "taller_rectangle"): rectangle_moment(1 / 2, 2) / rectangle_moment(1, 1),
    ("sections", "triangle_centroid"): triangle_moment(1) / triangle_moment(0),
    ("sections", "turned_square"): (
        2 * integral(lambda y: (sqrt(2) - 2 * y) * y**2, end=sqrt(2) / 2) / rectangle_moment(1, 1)
    ),
    ("torsion", "thicker_shaft"): shaft_stress(d=2) / shaft_stress(),
    ("torsion", "faster_shaft"): (1 / (2 * pi * 2)) / (1 / (2 * pi * 1)),  # power over angular speed
    ("torsion", "fixed_ends"): twist(d=1) / twist(d=2),  # the torques that make the twists equal
    ("bending", "plank_on_edge"): rectangle_stress(1, 2) / rectangle_stress(2, 1),
    ("bending", "longer_span"): sag(span=2) / sag(),
}


@pytest.mark.parametrize(("chapter", "question"), RATIOS)
def test_the_right_option_alone_words_the_closed_forms_ratio(chapter, question):
    options = bank(chapter).layout.steps[question].kind.options
    ratio = RATIOS[chapter, question]
    assert key(chapter, question) == {id for id, text in options.items() if close(FACTORS[text], ratio)}


def test_bars_of_two_materials():
    steel, aluminium = (modulus * (1 / (modulus * circle_area(1))) for modulus in (210, 70))
    assert key("axial", "two_materials") == holding(
        equal=close(steel, aluminium), steel=steel > 1.01 * aluminium, aluminium=aluminium > 1.01 * steel
    )


def test_the_thin_segment_of_a_stepped_bar():
    assert key("axial", "stepped_bar") == holding(
        stress=1 / circle_area(1) > 1 / circle_area(2), elongation=elongation(d=1) > elongation(d=2)
    )


def test_what_raises_a_thermal_stress():
    changes = {"temperature": 2, "length": 2, "area": 0.5, "modulus": 2, "expansion": 2}
    raising = {id for id, factor in changes.items() if thermal_stress(**{id: factor}) > thermal_stress()}
    assert key("axial", "heated_bar") == raising


def test_what_lowers_the_stresses_of_a_riveted_joint():
    def stresses(d=1, number=1, thickness=1, width=5):
        return {
            "shear": rivet_shear(d, number),
            "bearing": 1 / (number * d * thickness),
            "at-hole": 1 / ((width - d) * thickness),
            "far-away": 1 / (width * thickness),
        }

    before = stresses()
    changed = {
        "diameter": stresses(d=2),
        "number": stresses(number=2),
        "thickness": stresses(thickness=2),
        "width": stresses(width=10),
    }
    assert key("shear", "rivet_stress") == {id for id in changed if changed[id]["shear"] < before["shear"]}
    assert key("shear", "larger_rivet") == {id for id in before if changed["diameter"][id] < before[id]}


def test_an_element_in_pure_shear():
    strain = 1e-3
    diagonals = hypot(1 + strain, 1), hypot(1 - strain, 1)
    normal_at_45 = 2 * sin(radians(45)) * cos(radians(45))
    assert key("shear", "pure_shear") - {"equal"} == holding(
        diagonals=diagonals[0] > sqrt(2) > diagonals[1], no_normal=close(normal_at_45, 0)
    )


def test_the_axis_of_the_least_second_moment():
    levels = {"centroid": 1 / 3, "lowest": 0, "middle": 1 / 2, "widest": 0}
    assert key("sections", "parallel_axes") == {min(levels, key=lambda id: triangle_moment(2, levels[id]))}


def test_what_may_be_subtracted_for_a_ring():
    def properties(d, bore=0):
        area = integral(lambda r: 2 * pi * r, bore / 2, d / 2)
        polar = integral(lambda r: 2 * pi * r**3, bore / 2, d / 2)
        second = polar / 2
        derived = {"modulus": second / (d / 2), "gyration": sqrt(second / area)}
        return {"area": area, "polar": polar, "second": second, **derived}

    ring, full, hole = properties(3, 2), properties(3), properties(2)
    assert key("sections", "ring") == {id for id in ring if close(ring[id], full[id] - hole[id])}


@pytest.mark.parametrize(("width", "flange", "web"), list(product((1.1, 20), (0.2, 5), (1, 30))))
def test_the_farthest_fibre_of_any_tee(width, flange, web):
    """The web is of unit thickness."""
    depth = (width * flange**2 / 2 + web * (flange + web / 2)) / (width * flange + web)
    distances = {"flange": depth, "web": flange + web - depth}
    assert key("sections", "tee_modulus") == {max(distances, key=distances.get)}


def test_what_doubles_a_twist():
    twists = {
        "length": twist(length=2),
        "diameter": twist(d=0.5),
        "modulus": twist(modulus=0.5),
        "torque": twist(torque=2),
    }
    assert key("torsion", "double_twist") == {id for id in twists if close(twists[id], 2 * twist())}


@pytest.mark.parametrize("bore", [0.1, 1, 5])
def test_a_tube_against_a_solid_shaft_of_its_area(bore):
    d = hypot(1, bore)
    assert key("torsion", "tube_or_solid") == holding(
        weight=not close(circle_area(d) - circle_area(bore), circle_area(1)),
        stress=shaft_stress(d, bore) < shaft_stress(),
        bore=close(shaft_stress(d, bore) * bore / d, 0),
        twist=twist(d=d, bore=bore) < twist(),
    )


@pytest.mark.parametrize("aspect", [1.1, 2, 10])
def test_the_largest_stress_in_a_twisted_rectangle(aspect):
    """Saint-Venant's series for the middle of a side, as a multiple of the shear modulus and the rate of twist."""

    def stress(side, other):
        terms = ((-1) ** (n // 2) * tanh(n * pi * other / (2 * side)) / n**2 for n in range(1, 2000, 2))
        return 8 * side / pi**2 * sum(terms)

    stresses = {"long-sides": stress(aspect, 1), "short-sides": stress(1, aspect)}
    assert key("torsion", "rectangular_bar") == {max(stresses, key=stresses.get)}


@pytest.mark.parametrize("wall", [0.1, 0.01])
def test_a_slit_tube_against_a_closed_one(wall):
    """The mean radius is 1."""
    ratio = (2 * pi * wall**3 / 3) / (2 * pi * wall)
    assert key("torsion", "slit_tube") == holding(
        same=ratio > 0.9, half=0.3 < ratio < 0.7, fraction=ratio < 0.01
    )


def test_a_beam_of_a_stiffer_material():
    # The stress is the modulus times the strain, and the strain goes with the deflection.
    deflection = sag(modulus=2) / sag()
    words = {0.5: "half", 1: "same", 2: "double"}
    assert key("bending", "stiffer_material") == {f"{words[2 * deflection]}-{words[deflection]}"}


def test_the_stresses_over_a_rectangles_height():
    levels = [n / 10 for n in range(-10, 11)]
    normal, shear = {y: abs(y) for y in levels}, {y: 1.5 * (1 - y**2) for y in levels}
    assert key("bending", "stresses_in_section") == holding(
        normal_edges=normal[1] == max(normal.values()),
        normal_axis=normal[0] == 0,
        shear_edges=shear[1] == max(shear.values()),
        shear_axis=shear[0] == max(shear.values()),
        shear_even=len(set(shear.values())) == 1,
    )
