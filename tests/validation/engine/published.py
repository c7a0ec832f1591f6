"""Problems from textbooks and courses, with their published answers."""

import math

from grader.mechanics import power, round_bars
from grader.mechanics.fillets import shoulder_kt
from grader.mechanics.shafts.design import Allowable, check
from grader.mechanics.shafts.model import Distributed, Misfit
from grader.mechanics.shafts.sections import (
    Circle,
    Composite,
    Layer,
    Rectangle,
    ThinClosed,
    ThinOpen,
    Tube,
    Wall,
)
from grader.mechanics.shafts.solution import Along
from tests.validation.closed_forms import connections, pure_shear, springs
from tests.validation.engine.cases import (
    DEGREE,
    FOOT,
    INCH,
    KGF,
    POUND,
    PSI,
    RPM,
    collecting,
    part_stresses,
    solved,
    tau_in,
)

PUBLISHED = []
published = collecting(PUBLISHED)

COMPANIONS = "https://github.com/FOSSEE/Python-Textbook-Companions/blob/d34b2ae/"
PYTEL = COMPANIONS + "Mechanics_of_Materials_by_Pytel_and_Kiusalaas/Chapter03_3.ipynb"
HIBBELER = COMPANIONS + "Mechanics_of_Materials_by_R._C._Hibbeler/Chapter5.ipynb"
GERE = COMPANIONS + "Mechanics_of_Materials_by_James_M._Gere/chapter3.ipynb"
BORESI = COMPANIONS + "Advanced_Mechanics_of_Materials_by_A._P._Boresi_and_R._J._Schmidt/Chapter6.ipynb"
KAZIMI = COMPANIONS + "Solid_Mechanics_by_S._M._A._Kazimi/Chapter6.ipynb"
SARKAR = COMPANIONS + "Strength_Of_Materials_by_B_K_Sarkar/Chapter07.ipynb"
BEER = (
    COMPANIONS
    + "Mechanics_of_Materials_by_Ferdinand_P.Beer,_E.Russel_Jhonston_Jr.,_John.T._DEwolf/Chapter3.ipynb"
)
MECMOVIES = "https://drbuc2jl8158i.cloudfront.net/shared/Engeneering/mecmovies/ch06/"
BROWN = "https://github.com/AppliedMechanicsLab/ENGN0310/blob/137754a/CourseNotes/Torsion/SP5.md"
STRENGTH_BOOK = "https://github.com/EngineeringMechanicsOER/StrengthBook/blob/1e6bcdd/Chapter%206.qmd"
SCILAB = "https://github.com/FOSSEE/Scilab-TBC-Uploads/blob/b1f5c3f/764/CH10/EX10.18.b/result10_18.txt"
EXPERTSMIND = (
    "http://www.expertsmind.com/questions/determine-the-distance-of-application-of-the-load-30128998.aspx"
)
MATHALINO = "https://mathalino.com/reviewer/mechanics-and-strength-of-materials/solution-to-problem-131-bearing-stress"


@published("Stepped shaft, partly hollow", "Brown ENGN0310, SP5", BROWN)
def _():
    segments = [(0.6, Tube(0.06, 0.044), 27e9), (0.2, Circle(0.06), 27e9), (0.4, Circle(0.03), 39e9)]
    yield "twist", "0.10063 rad", solved("left", segments, [(0.8, 2000), (1.2, 250)]).twist_end_to_end


@published("Three torques", "Pytel and Kiusalaas, 3.3", PYTEL)
def _():
    torques = [(z * FOOT, value * POUND * FOOT) for z, value in ((4, 1000), (7, -900), (12, 500))]
    yield (
        "twist",
        "1.62 deg",
        solved("left", [(12 * FOOT, Circle(2 * INCH), 12e6 * PSI)], torques).twist_end_to_end,
    )


@published("Linearly distributed torque", "Pytel and Kiusalaas, 3.4", PYTEL)
def _():
    shaft = solved("left", [(1.5, Circle(0.025), 80e9)], distributed=(Distributed(0, 1.5, 0, 200),))
    yield "τmax", "48.9 MPa", shaft.tau_max
    yield "twist", "2.8 deg", shaft.twist_end_to_end


@published("Fixed ends, two materials", "MecMovies, 6.20", MECMOVIES + "m06_20_s000.html")
def _():
    shaft = solved("both", [(1.5, Tube(0.05, 0.04), 75e9), (1.0, Circle(0.05), 40e9)], [(1.5, 1000)])
    yield "left reaction", "424.63 N·m", -shaft.reaction_left
    yield "right reaction", "575.37 N·m", -shaft.reaction_right
    yield "τmax", "29.30 MPa", shaft.tau_max
    yield "τ in the solid bar", "23.44 MPa", tau_in(shaft, 1)
    yield "φ at the joint", "0.02344 rad", shaft.at(Along.ROTATION, 1.5)


@published("Fixed ends, two torques", "Hibbeler, 5.8", HIBBELER)
def _():
    shaft = solved("both", [(2, Circle(0.02), 80e9)], [(0.2, 800), (1.7, -500)])
    yield "left reaction", "645 N·m", -shaft.reaction_left
    yield "right reaction", "345 N·m", shaft.reaction_right


@published("Power on a free shaft", "Gere, 3.8", GERE)
def _():
    gears = ((0, 50e3), (1, -35e3), (2.2, -15e3))
    torques = [(z, power.torque_from_power(watts, 600 * RPM)) for z, watts in gears]
    shaft = solved("none", [(2.2, Circle(0.05), 80e9)], torques)
    yield "Tmax", "796 N·m", -shaft.extreme(Along.TORQUE).value
    yield "twist", "1.26 deg", -shaft.twist_end_to_end


@published(
    "Sizing for twist", "Mecha Engineering, 302", "http://www.mecha-engineeringbd.com/p/blog-page_17.html"
)
def _():
    trial = solved("left", [(6, Circle(0.1), 83e9)], [(6, 12e3)])
    d = 0.1 * check(trial, Allowable(phi=3 * DEGREE)).size_factor
    yield "d", "113.98 mm", d
    yield "τmax", "41.27 MPa", solved("left", [(6, Circle(d), 83e9)], [(6, 12e3)]).tau_max


@published("Two rectangles", "Boresi and Schmidt, 6.8", BORESI)
def _():
    segments = [(3, Rectangle(0.06, 0.04), 77.5e9), (1.5, Rectangle(0.04, 0.03), 77.5e9)]
    yield "τmax", "51.86 MPa", solved("left", segments, [(3, 750), (4.5, 400)]).tau_max


@published("Strain energy", "Gere, 3.10", GERE)
def _():
    bar = [(1.6, Circle((32 * 79.52e-9 / math.pi) ** 0.25), 80e9)]
    yield "U, end torque", "1.26 J", solved("left", bar, [(1.6, 100)]).strain_energy
    yield "U, middle torque", "1.41 J", solved("left", bar, [(0.8, 150)]).strain_energy
    yield "U, both", "4.56 J", solved("left", bar, [(0.8, 150), (1.6, 100)]).strain_energy


@published("Solid against hollow", "Gere, 3.2", GERE)
def _():
    strong = [round_bars.diameter_for_strength(1200, 40e6, ratio) for ratio in (0, 0.8)]
    stiff = [round_bars.diameter_for_stiffness(1200, 78e9, 0.75 * DEGREE, ratio) for ratio in (0, 0.8)]
    solid, tube = map(max, strong, stiff)
    yield "solid d by strength", "0.05346 m", strong[0]
    yield "tube's d by strength", "0.06373 m", strong[1]
    yield "ratio of diameters", "1.14", tube / solid
    yield "ratio of weights", "0.47", (1 - 0.8**2) * (tube / solid) ** 2


@published("Two bonded tubes", "MecMovies, 6.19", MECMOVIES + "m06_19_s000.html")
def _():
    section = Composite((Layer(26e9, Tube(0.05, 0.042)), Layer(38e9, Tube(0.042, 0.03))))
    shaft = solved("left", [(1, section)], [(1, 1400)])
    outer, inner = section.response().shares
    yield "outer T", "675.7 N·m", 1400 * outer
    yield "inner T", "724.3 N·m", 1400 * inner
    yield "outer τ", "54.83 MPa", part_stresses(shaft, 0)[0]
    yield "inner τ", "67.31 MPa", shaft.tau_max
    yield "twist", "0.08435 rad", shaft.twist_end_to_end


@published("Core with a sleeve", "Engineering Mechanics OER, 6.6", STRENGTH_BOOK)
def _():
    sleeved = Composite((Layer(40e9, Tube(0.025, 0)), Layer(80e9, Tube(0.05, 0.025))))
    shaft = solved("right", [(1, Circle(0.025), 40e9), (1, sleeved)], [(0, 300), (1, -800)])
    yield "τ in the sleeved core", "5.26 MPa", part_stresses(shaft, 1)[0]
    yield "τ in the bare core", "97.8 MPa", tau_in(shaft, 0)


@published("Closed trapezoid", "Pytel and Kiusalaas, 3.5", PYTEL)
def _():
    walls = tuple(Wall(side * INCH, 0.375 * INCH) for side in (6, 4, math.hypot(1, 5), math.hypot(1, 5)))
    tube = [(6 * FOOT, ThinClosed(25 * INCH**2, walls), 12e6 * PSI)]
    shaft = solved("both", tube, misfits=(Misfit(0, -0.5 * DEGREE),))
    yield "stiffness", "135017 lb·in/deg", shaft.reaction_right / shaft.twist_end_to_end
    yield "τ", "3600 psi", shaft.tau_max


@published("Closed box", "Hibbeler, 5.12", HIBBELER)
def _():
    box = ThinClosed(0.057 * 0.035, (Wall(0.057, 0.005), Wall(0.035, 0.003)) * 2)
    shaft = solved("right", [(0.5, box, 38e9), (1.5, box, 38e9)], [(0, 60), (0.5, -25)])
    yield "τ in the thick wall", "1.75 MPa", part_stresses(shaft, 1)[0]
    yield "τ in the thin wall", "2.92 MPa", tau_in(shaft, 1)
    yield "twist", "0.00629 rad", shaft.at(Along.ROTATION, 0)


@published("Open section", "Kazimi, 6.20a", KAZIMI)
def _():
    section = ThinOpen((Wall(0.068, 0.009), Wall(0.142, 0.005), Wall(0.068, 0.009)))
    shaft = solved("left", [(1, section, 8e9 * KGF)], [(1, 20 * KGF)])
    yield "τmax", "461.96 kgf/cm²", shaft.tau_max
    yield "θ", "0.00064 rad/cm", shaft.at(Along.TWIST_RATE, 0.5)


@published("Nested springs", "Scilab textbook companion 764, 10.18", SCILAB)
def _():
    outer, inner = (0.08, 0.01), (0.064, 0.008)
    stiffnesses = [
        springs.spring_stiffness(*outer, 8, 81370e6),
        springs.spring_stiffness(*inner, 12, 81370e6),
    ]
    shared = springs.in_parallel(stiffnesses, 2000)
    yield "outer force", "1304.347826 N", shared.forces[0]
    yield "inner force", "695.652174 N", shared.forces[1]
    yield "deflection", "52.526569 mm", shared.deflections[0]
    yield (
        "outer τ",
        "314.616701 MPa",
        springs.spring_stress(shared.forces[0], *outer, springs.Correction.WAHL),
    )
    yield (
        "inner τ",
        "262.180584 MPa",
        springs.spring_stress(shared.forces[1], *inner, springs.Correction.WAHL),
    )


@published("Level bar on three springs", "ExpertsMind", EXPERTSMIND)
def _():
    coils = ((0.1, 10), (0.12, 12), (0.15, 15))
    stiffnesses = [springs.spring_stiffness(D, 0.01, turns, 80e9) for D, turns in coils]
    yield "x/l", "0.52", springs.centre_of_stiffness(stiffnesses, (0, 1, 2))


@published("Rivets", "MATHalino, 131", MATHALINO)
def _():
    needed = connections.rivets_needed(96e3, 0.022, 0.006, 70e6, 140e6)
    yield "by shear", "3.6", needed.by_shear
    yield "by bearing", "5.2", needed.by_bearing
    yield "rivets", "6", needed.whole


@published("Flange coupling", "Sarkar, 7.14", SARKAR)
def _():
    torque = power.torque_from_power(100e3, 120 * RPM)
    yield "τ in the shaft", "4052.85 N/cm²", torque / round_bars.polar_modulus(0.1)
    yield "τ in the key", "4547.28 N/cm²", connections.key_shear_stress(torque, 0.1, 0.025, 0.14)
    yield "τ in the bolts", "2814.48 N/cm²", connections.flange_bolt_stress(torque, 6, 0.02, 0.3)


@published("Inclined planes", "Gere, 3.6", GERE)
def _():
    tau = solved("left", [(1, Tube(0.08, 0.06), 27e9)], [(1, 4000)]).tau_max
    yield "τ", "58.2052 MPa", tau
    yield "tension", "58.2052 MPa", pure_shear.on_inclined_plane(tau, -45 * DEGREE).normal
    yield "compression", "-58.2052 MPa", pure_shear.on_inclined_plane(tau, 45 * DEGREE).normal
    yield "strain at 45°", "0.00107787", pure_shear.principal_strain(tau, 27e9)


@published("Shoulder fillet", "Beer, Johnston and DeWolf, sample 3.6", BEER)
def _():
    sharp, gentle = (shoulder_kt(7.5 * INCH, 3.75 * INCH, r * INCH) for r in (0.5625, 0.9375))
    torque = 8000 * PSI * round_bars.polar_modulus(3.75 * INCH) / sharp
    yield "Kt, small fillet", "1.33", sharp
    yield "Kt, large fillet", "1.20", gentle
    yield "allowable power", "890 hp", power.power_from_torque(torque, 900 * RPM)
    # Printed as a gain of 11%.
    yield "ratio of powers", "1.11", sharp / gentle
