"""The keys of `frames-concepts`, against the equations of equilibrium and PyNiteFEA."""

from itertools import pairwise

import numpy as np
import pytest
from Pynite import FEModel3D

from tests.validation.test_concept_banks import close, holding, key

# A portal: the feet A and E, the corners B and D, and the middle of the beam C.
NODES = {"A": (0, 0), "B": (0, 3), "C": (2, 3), "D": (4, 3), "E": (4, 0)}
PORTAL = list(pairwise(NODES))
FREE, ROLLER, PIN, FIXED = (), (1,), (0, 1), (0, 1, 2)
LOAD = (("C", "FY", -5), ("C", "FX", 2))


def portal(right, loads=LOAD, left=PIN, columns=1, hinged=False, spread=0, uniform=0):
    """`spread` moves the right foot, which bends the frame as the opposite expansion does."""
    frame = FEModel3D()
    frame.add_material("m", 1, 1, 0.3, 0)
    frame.add_section("beam", 1e6, 1, 1, 1)
    frame.add_section("column", 1e6, columns, columns, 1)
    for name, (x, y) in NODES.items():
        frame.add_node(name, x, y, 0)
        held = {"A": left, "E": right}.get(name, FREE)
        frame.def_support(name, 0 in held, 1 in held, True, True, True, 2 in held)
    for start, end in PORTAL:
        is_beam = "C" in (start, end)
        frame.add_member(start + end, start, end, "m", "beam" if is_beam else "column")
        if is_beam and uniform:
            frame.add_member_dist_load(start + end, "FY", uniform, uniform)
    if hinged:
        frame.def_releases("BC", Rzj=True)
    if spread and 0 in right:
        frame.def_node_disp("E", "DX", spread)
    for load in loads:
        frame.add_node_load(*load)
    frame.analyze_linear(check_stability=False, sparse=False)
    return frame


def moments(frame):
    return np.array([each.moment("Mz", x) for each in frame.members.values() for x in (0, each.L())])


def moved(frame, node, direction):
    return getattr(frame.nodes[node], direction)["Combo 1"]


def self_stresses(members, supports, hinge=None):
    """The states in equilibrium with no load, as rows: the reactions, then each member's forces at its start."""
    rows = {name: 3 * index for index, name in enumerate(NODES)}
    reactions = [rows[name] + each for name, held in supports.items() for each in held]
    matrix = np.zeros((16, len(reactions) + 3 * len(members)))
    matrix[reactions, range(len(reactions))] = 1
    for index, (start, end) in enumerate(members):
        (dx, dy), at = np.subtract(NODES[end], NODES[start]), len(reactions) + 3 * index
        matrix[rows[start] : rows[start] + 3, at : at + 3] -= np.eye(3)
        matrix[rows[end] : rows[end] + 3, at : at + 3] += [[1, 0, 0], [0, 1, 0], [dy, -dx, 1]]
        matrix[15, at + 2] = start == hinge
    return np.linalg.svd(matrix)[2][np.linalg.matrix_rank(matrix) :]


def test_the_sections_beside_a_rigid_corner():
    column, beam = (portal(PIN).members[name] for name in ("AB", "BC"))
    moment, normal, shear = (abs(each) for each in (beam.moment("Mz", 0), beam.axial(0), beam.shear("Fy", 0)))
    assert key("frames", "rigid_corner") == holding(
        moments=close(abs(column.moment("Mz", 3)), moment),
        zero=close(moment, 0),
        normal=close(abs(column.axial(3)), normal),
        swapped=close(abs(column.axial(3)), shear) and close(abs(column.shear("Fy", 3)), normal),
    )


def test_the_degree_of_a_hinged_portal():
    degree = len(self_stresses(PORTAL, {"A": FIXED, "E": FIXED}, hinge="C"))
    assert key("frames", "hinged_portal") == {("zero", "one", "two", "three", "four")[degree]}


def test_what_equilibrium_gives_in_a_closed_frame():
    states = self_stresses([*PORTAL, ("E", "A")], {"A": PIN, "E": ROLLER})
    known = np.allclose(states[:, :3], 0), np.allclose(states[:, 3:], 0)
    words = {(1, 1): "both", (1, 0): "reactions", (0, 1): "internal", (0, 0): "neither"}
    assert len(states) == 3
    assert key("frames", "closed_frame") == {words[known]}


def test_which_portals_resist_warming():
    frames = {
        "pin-roller": portal(ROLLER, (), spread=1),
        "two-pins": portal(PIN, (), spread=1),
        "three-hinges": portal(PIN, (), hinged=True, spread=1),
        "fixed": portal(FIXED, (), left=FIXED, spread=1),
    }
    assert key("frames", "warmed_portal") == {id for id in frames if abs(moments(frames[id])).max() > 1e-4}


def by_force_method(node, force, direction, left, right):
    """For the portal with a fixed left foot and a roller: the unknown, the unit moments and the final frame."""
    unit = portal(right, [(node, force, 1)], left)
    unknown = -moved(portal(right, LOAD, left), node, direction) / moved(unit, node, direction)
    return unknown, moments(unit), portal(right, [*LOAD, (node, force, unknown)], left)


def test_the_canonical_equation_and_two_primary_systems():
    force, first_unit, first = by_force_method("E", "FY", "DY", FIXED, FREE)
    couple, second_unit, second = by_force_method("A", "MZ", "RZ", PIN, ROLLER)
    assert moments(first) == pytest.approx(moments(portal(ROLLER, left=FIXED)), abs=1e-4)
    assert key("frames", "canonical_equation") & {"displacement", "energy"} == holding(
        displacement=close(moved(first, "E", "DY"), 0), energy=np.allclose(moments(first), 0)
    )
    assert key("frames", "other_primary") == holding(
        final=np.allclose(moments(first), moments(second), atol=1e-4),
        reactions=close(force, moved(second, "E", "RxnFY")) and close(couple, moved(first, "A", "RxnMZ")),
        unit=np.allclose(first_unit, second_unit),
        redundant=close(force, couple),
    )


def test_the_coefficients_whichever_way_the_unit_forces_point():
    def claims(sense):
        first, second = (portal(FREE, [("E", *each)], FIXED) for each in (("FX", sense), ("FY", 1)))
        side = sense * moved(second, "E", "DX")
        return holding(
            main_positive=sense * moved(first, "E", "DX") > 0,
            side_positive=side > 0,
            reciprocal=close(side, moved(first, "E", "DY")),
            load_negative=sense * moved(portal(FREE, LOAD, FIXED), "E", "DX") < 0,
        )

    assert key("frames", "coefficients") - {"no-load"} == claims(1) & claims(-1)


def test_stiffer_columns():
    before, after = (abs(moments(portal(PIN, (), columns=each, uniform=-1))[1]) for each in (1, 2))
    assert before == pytest.approx(4**2 / (4 * (2 * 3 / 4 + 3)), rel=1e-4)  # ql²/(4(2h/l + 3))
    assert key("frames", "stiffer_columns") == holding(larger=after > before, smaller=after < before)
