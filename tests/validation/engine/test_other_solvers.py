"""The engine against two finite-element programs."""

import random

import pytest

from grader.mechanics import rectangles
from grader.mechanics.round_bars import polar_moment
from grader.mechanics.shafts.model import Restraint
from grader.mechanics.shafts.sections import Rectangle, Tube
from grader.mechanics.shafts.solution import Along
from tests.validation.engine.cases import solved


@pytest.mark.parametrize("ratio", [1, 1.7, 4])
def test_rectangles_agree_with_sectionproperties(ratio):
    from sectionproperties.analysis import Section
    from sectionproperties.pre.library import rectangular_section

    section = Section(rectangular_section(d=1, b=ratio).create_mesh(mesh_sizes=ratio / 150))
    section.calculate_geometric_properties()
    section.calculate_warping_properties()
    stresses = section.calculate_stress(mzz=1).get_stress()[0]

    ours = Rectangle(1, ratio).response(G=1)
    assert ours.stiffness == pytest.approx(section.get_j(), rel=0.001)
    assert ours.stresses[0] == pytest.approx(abs(stresses["sig_zx_mzz"]).max(), rel=0.005)
    short_side = rectangles.gamma(ratio) * ours.stresses[0]
    assert short_side == pytest.approx(abs(stresses["sig_zy_mzz"]).max(), rel=0.015)


@pytest.mark.parametrize("seed", range(12))
def test_shafts_fixed_at_both_ends_agree_with_pynite(seed):
    from Pynite import FEModel3D

    rng = random.Random(seed)
    diameters = [rng.uniform(0.03, 0.1) for _ in range(rng.randint(2, 6))]
    segments = [
        (rng.uniform(0.2, 2), Tube(d, rng.choice([0, 0.7 * d])), rng.uniform(25e9, 85e9)) for d in diameters
    ]
    joints = [sum(length for length, *_ in segments[:count]) for count in range(len(segments) + 1)]
    torques = [(z, rng.uniform(-2000, 2000)) for z in joints]
    restraints = (Restraint(joints[1], 5e4),) * (seed % 2)
    ours = solved("both", segments, torques, restraints=restraints)

    frame = FEModel3D()
    for index, (z, torque) in enumerate(torques):
        frame.add_node(f"N{index}", z, 0, 0)
        frame.def_support(f"N{index}", True, True, True, index in (0, len(segments)), True, True)
        frame.add_node_load(f"N{index}", "MX", torque)
    for restraint in restraints:
        frame.def_support_spring("N1", "RX", restraint.stiffness)
    for index, (_, tube, G) in enumerate(segments):
        frame.add_material(f"G{index}", 2.6 * G, G, 0.3, 0)
        frame.add_section(f"S{index}", 1, 1, 1, polar_moment(tube.d_outer, tube.d_inner))
        frame.add_member(f"M{index}", f"N{index}", f"N{index + 1}", f"G{index}", f"S{index}")
    frame.analyze_linear()

    nodes = list(frame.nodes.values())
    assert ours.reaction_left == pytest.approx(nodes[0].RxnMX["Combo 1"], rel=1e-10)
    assert ours.reaction_right == pytest.approx(nodes[-1].RxnMX["Combo 1"], rel=1e-10)
    rotations = [ours.at(Along.ROTATION, z) for z in joints]
    assert rotations == pytest.approx([node.RX["Combo 1"] for node in nodes], rel=1e-10)
