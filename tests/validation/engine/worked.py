"""Worked examples from university course notes, with their answers recomputed independently."""

import math

from grader.mechanics import power, round_bars
from grader.mechanics.shafts.model import Distributed, Misfit
from grader.mechanics.shafts.sections import Circle, Taper, Tube
from grader.mechanics.shafts.solution import Along
from tests.validation.closed_forms import connections, springs
from tests.validation.engine.cases import DEGREE, RPM, collecting, solved

WORKED = []
worked = collecting(WORKED)


@worked("Sizing, rounded constants")
def _():
    yield "d", "36.84 mm", round_bars.diameter_for_strength(200, 20e6, rounded=True)


@worked("Fixed ends, distributed torque")
def _():
    bar = [(7.5, Circle((32 * 937.5e-8 / math.pi) ** 0.25), 80e9)]
    shaft = solved("both", bar, [(2, 3000), (5, -1000)], distributed=(Distributed(0, 2, 500, 0),))
    yield "left reaction", "-2322.22 N·m", shaft.reaction_left
    yield "θmax", "0.1774 deg/m", shaft.extreme(Along.TWIST_RATE).value


@worked("Power from twist")
def _():
    shaft = solved("both", [(5, Tube(0.25, 0.17), 80e9)], misfits=(Misfit(5, -DEGREE),))
    yield "T", "84.19 kN·m", shaft.reaction_right
    yield "power", "220.4 kW", power.power_from_torque(shaft.reaction_right, 25 * RPM)
    yield "τmax", "34.91 MPa", shaft.tau_max


@worked("Power shaft, rounded constants")
def _():
    into, small, large = (
        power.torque_from_power(watts, 1400 * RPM, rounded=True) for watts in (10e3, 3e3, 7e3)
    )
    shaft = solved("none", [(2, Circle(0.04), 80e9)], [(0, -small), (1, into), (2, -large)])
    torque = shaft.extreme(Along.TORQUE).value
    yield "torque in", "69.57 N·m", into
    yield "smaller torque out", "20.87 N·m", shaft.at(Along.TORQUE, 0.5)
    yield "larger torque out", "48.70 N·m", -torque
    yield "d by strength", "14.49 mm", round_bars.diameter_for_strength(torque, 80e6, rounded=True)
    yield (
        "d by stiffness",
        "34.37 mm",
        round_bars.diameter_for_stiffness(torque, 80e9, 0.25 * DEGREE, rounded=True),
    )


@worked("Fixed ends, three torques")
def _():
    shaft = solved("both", [(3, Circle(0.05), 80e9)], [(0.5, -1), (1.5, 2), (2.5, 1)])
    yield "left reaction over M", "-1/3", shaft.reaction_left
    yield "right reaction over M", "-5/3", shaft.reaction_right


@worked("Propeller shaft")
def _():
    torque = power.torque_from_power(1865e3, 1700 * RPM)
    shaft = solved("left", [(30.5, Tube(0.203, 0.184), 75e9)], [(30.5, torque)])
    yield "T", "10.476 kN·m", torque
    yield "τmax", "19.62 MPa", shaft.tau_max
    yield "twist", "0.07862 rad", shaft.twist_end_to_end


@worked("Tube with a given wall")
def _():
    torque = power.torque_from_power(25e3, 400 * RPM)
    d = round_bars.diameter_for_wall(torque, 80e6, 0.003)
    yield "outer diameter", "44.11 mm", d
    yield (
        "twist",
        "0.09674 rad",
        solved("left", [(2, Tube(d, d - 0.006), 75e9)], [(2, torque)]).twist_end_to_end,
    )


@worked("Misfit of a cylinder and a cone")
def _():
    R, G, length, angle = 0.02, 80e9, 0.7, 0.01
    segments = [(length, Circle(2 * R), G), (length, Taper(2 * R, 3 * R), G)]
    shaft = solved("both", segments, misfits=(Misfit(length, -angle),))
    yield "T over πGR⁴φ₀/l", "81/238", shaft.reaction_right / (math.pi * G * R**4 * angle / length)
    yield "the cylinder's share of φ₀", "81/119", shaft.at(Along.ROTATION, length, "left") / angle


@worked("Nested springs")
def _():
    shared = springs.in_parallel((8e5, 5e5), 50e3)
    yield "stiffer spring", "30.77 kN", shared.forces[0]
    yield "softer spring", "19.23 kN", shared.forces[1]
    yield "deflection", "3.846 cm", shared.deflections[0]


@worked("Bar on three springs")
def _():
    shared = springs.under_rigid_bar((5e5, 10e5, 10e5), (0, 0.5, 1.5), 50e3, at=1)
    yield "left spring", "5.556 kN", shared.forces[0]
    yield "middle spring", "16.67 kN", shared.forces[1]
    yield "right spring", "27.78 kN", shared.forces[2]
    yield "tilt", "0.01111 rad", shared.tilt


@worked("Helical spring")
def _():
    yield "stiffness", "46.30 N/mm", springs.spring_stiffness(0.06, 0.01, 10, 80e9)
    yield (
        "τ with direct shear",
        "165.5 MPa",
        springs.spring_stress(1e3, 0.06, 0.01, springs.Correction.DIRECT_SHEAR),
    )
    yield (
        "τ with curvature",
        "191.0 MPa",
        springs.spring_stress(1e3, 0.06, 0.01, springs.Correction.CURVATURE),
    )


@worked("Flange, rounded constants")
def _():
    yield "the shaft's torque", "4.096 kN·m", 40e6 * round_bars.polar_modulus(0.08, rounded=True)
    yield "the bolts' torque", "2.513 kN·m", connections.flange_torque(20e6, 4, 0.02, 0.2)


@worked("Pin in double shear")
def _():
    yield "bearing stress", "139.9 MPa", connections.bearing_stress(80e3, 0.022, min(0.026, 2 * 0.014))
    yield "allowable load", "48.15 kN", 190e6 / 3 / connections.pin_shear_stress(1, 0.022, planes=2)
