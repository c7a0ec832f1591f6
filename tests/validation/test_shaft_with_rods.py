"""The key of `shaft-with-rods`, against the general solver."""

from dataclasses import replace

import pytest

from grader.mechanics.shafts.model import Distributed, Restraint, Segment, Shaft, Supports, Torque
from grader.mechanics.shafts.sections import Circle
from grader.mechanics.shafts.solution import Along
from grader.mechanics.shafts.solver import solve_shaft
from grader.solving import solve
from grader.topics import TopicSettings
from sheets.figures.drawing import solution_drawings, statement_drawings
from tests.validation.closed_forms.rods import elongation, pulley_restraint, round_area
from variants.catalogue import built_in_problem
from variants.sampling import draw_variants

VARIANTS = draw_variants(built_in_problem("shaft-with-rods"), 30, "validation")
each_variant = pytest.mark.parametrize("variant", VARIANTS, ids=lambda each: each.label)


def without_rods(given):
    segments = tuple(Segment(given[id], Circle(given["d"]), given["G"]) for id in "abc" if id in given)
    if "m" in given:
        return Shaft(
            Supports.LEFT, segments, distributed=(Distributed(0, given["a"], given["m"], given["m"]),)
        )
    torques = [Torque(given["a"], given["M1"])]
    if "M2" in given:
        torques.append(Torque(given["a"] + given["b"], -given["M2"]))
    return Shaft(Supports.LEFT, segments, tuple(torques))


@each_variant
def test_the_key_agrees_with_the_solver(variant):
    given, free = variant.values, without_rods(variant.values)
    area, end = given.get("A_r") or round_area(given["d_rod"]), free.length
    stiffness = pulley_restraint(given["l"], given["E"], area, given["r"])
    held = solve_shaft(replace(free, restraints=(Restraint(end, stiffness),)))
    pulley = held.restraints[0]
    stretch = abs(pulley.rotation) * given["r"]
    force = stretch / elongation(1, given["l"], given["E"], area)
    expected = {
        "phi_0": solve_shaft(free).at(Along.ROTATION, end),
        "K": stiffness,
        "M_A": held.reaction_left,
        "M_B": pulley.reaction,
        "tau_max": held.tau_max,
        "phi_B": pulley.rotation,
        "N": force,
        "sigma": force / area,
        "Delta_l": stretch,
    }
    if "m" in given:
        expected["z_0"], expected["phi_max"] = held.extreme(Along.ROTATION)
        expected |= {"T1": held.at(Along.TORQUE, 0), "T2": held.at(Along.TORQUE, end, "left")}
    else:
        expected |= {f"T{i}": held.at(Along.TORQUE, z) for i, z in enumerate(free.joints[:-1], 1)}
        expected |= {f"phi{i}": held.at(Along.ROTATION, z) for i, z in enumerate(free.joints[1:-1], 1)}
    key = solve(variant).values
    assert {id: key[id] for id in expected} == pytest.approx(expected)


@pytest.mark.parametrize("sense", ["counterclockwise", "clockwise"])
def test_the_rods_are_drawn_so_that_the_load_stretches_them(sense):
    for variant in VARIANTS:
        key = solve(replace(variant, signs=TopicSettings(positive_sense=sense)))
        top_moves_left = (key.values["phi_B"] > 0) == (sense == "counterclockwise")
        for drawing in (statement_drawings(key.variant)[-1], solution_drawings(key)[-1]):
            assert ("top to a wall on the right" in drawing.scene.description) == top_moves_left
