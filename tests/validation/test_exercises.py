"""Exercises from five sets of torsion course notes that ask for drawings, functions and answers in symbols.

Each is posed from its mechanics, and the notes' answer, typed as they print it, must get full marks.
"""

import json

import pytest

from grader.solving import Variant
from grader.topics import TopicSettings
from tests.support.asking import SHAFT, SHAFT_DRAWINGS, SHAFT_NUMBERS, asking, lost, source_asking
from variants.catalogue import built_in_problem
from variants.problem_files.editing import with_points
from variants.problem_files.loading import load_problem
from variants.simulated_students import SimulatedStudent


def built_in(id, givens, answers, more="", cut_side="right", **lists):
    """With every step dropped that the exercise does not ask."""
    problem = load_problem(source_asking(built_in_problem(id).source + more, **lists), id)
    unasked = {step.id: 0 for step in problem.layout(givens["scheme"]).asked if step.id not in answers}
    problem = load_problem(with_points(problem.source, unasked), id)
    return Variant(problem, "1", givens, TopicSettings(cut_side=cut_side)), answers


def own(letters, steps, answers, numbers=(), more=""):
    """`letters` have their units, `numbers` also their values, and `steps` their units and formulas."""
    lines = ['format = 1\nid = "exercise"\ntitle = "Exercise"\nstatement = "Find."', "[givens]"]
    lines += [f'{id} = {{ unit = "{unit}" }}' for id, unit in letters.items()]
    lines += [f'{id} = {{ unit = "{unit}", default = {value} }}' for id, value, unit in numbers]
    for id, (unit, formula, *over) in steps.items():
        lines.append(
            f'[steps.{id}]\nlabel = "{id}"\nunit = "{unit}"\nformula = "{formula}"\npoints = {int(id in answers)}'
        )
        lines += [f'kind = "expression"\nover = {json.dumps(over)}'] if over else []
    return asking("\n".join([*lines, more]), {}, letters=letters), answers


DISTRIBUTED = {
    "scheme": 7,
    "a": 2,
    "b": 3,
    "c": 2.5,
    "m1": 0.5,
    "M1": 3,
    "M2": 1,
    "J_p": 937.5,
    "theta_allow": 0.1,
}
GJ_PHI = """
[diagrams.GJphi]
schemes = [7]
label = "Rotation times the rigidity"
unit = "N*m^2"
pieces = [
    { from = "0", to = "mean_torque * a", curve = "area_to_z" },
    ["mean_torque * a", "mean_torque * a + T2 * b"],
    ["mean_torque * a + T2 * b", "0"],
]
"""
VERDICT = {"theta_max": "0.1774 °/m", "stiff_enough": "no"}
GJ_PHI_SUM = "-2322.2z + 250z² - 41.67z³ + 41.67⟨z-2⟩³ + 3000⟨z-2⟩ - 1000⟨z-5⟩"
FIXED_ENDS = """
[shaft]
fixed = "both"
segments = [{ length = "3 * a" }]
torques = [{ at = "a / 2", value = "-M" }, { at = "3 * a / 2", value = "2 * M" }, { at = "5 * a / 2", value = "M" }]
"""
ON_BEARINGS = """
[shaft]
fixed = "none"
ask = ["tau", "phi"]
segments = [{ length = "l1", d = "D", G = "G" }, { length = "l2", d = "D", G = "G" }]
torques = [{ at = "0", value = "-A" }, { at = "l1", value = "B" }, { at = "l1 + l2", value = "A - B" }]

[steps.J]
points = 1
"""
TWO_METALS = """
[shaft]
fixed = "both"
segments = [{ length = "l", d = "d", G = "2 * G" }, { length = "l", d = "1.5 * d", G = "G" }]
torques = [{ at = "l", value = "-M" }]
"""
PAIR = {"G1": "GPa", "G2": "GPa", "J1": "cm^4", "J2": "cm^4"}

EXERCISES = {
    "write and draw T(z)": lambda: built_in(
        "shaft-design",
        SHAFT,
        {"T1_z": "−1", "T2_z": "−3", "T3_z": "−5", "T4_z": "−4", "T_diagram": SHAFT_DRAWINGS["T_diagram"]},
        write=["T"],
        draw=["T"],
    ),
    "the critical section": lambda: built_in("shaft-design", SHAFT, {"T_section": "3.7"}, critical=["T"]),
    "τ(ρ)": lambda: built_in(
        "shaft-design", SHAFT, {"d": "70", "tau_rho_diagram": "0..1: 0 line 74.24"}, draw=["tau_rho"]
    ),
    "τ(z) and φ(z)": lambda: built_in(
        "shaft-design", SHAFT, SHAFT_NUMBERS | SHAFT_DRAWINGS, draw=["T", "tau", "phi"]
    ),
    "write and draw M(z) under a distributed torque": lambda: built_in(
        "distributed-torque",
        DISTRIBUTED,
        {
            "T1_z": "−2322.2 + 500z − 125z² N·m",
            "T2_z": "1177.8 N·m",
            "T3_z": "177.8 N·m",
            "T_diagram": "0..2: -2.3222 cap -1.8222; 2..5: 1.1778; 5..7.5: 0.1778",
        },
        cut_side="left",
        write=["T"],
        draw=["T"],
    ),
    "GJφ(z) by segments": lambda: built_in(
        "distributed-torque",
        DISTRIBUTED,
        {
            "GJphi1_z": "−2322.2z + 250z² − 41.67z³",
            "GJphi2_z": "−3977.8 + 1177.8(z − 2)",
            "GJphi3_z": "−444.4 + 177.8(z − 5)",
            **VERDICT,
        },
        GJ_PHI,
        "left",
        write=["GJphi"],
    ),
    "GJφ(z) as one sum": lambda: built_in(
        "distributed-torque",
        DISTRIBUTED,
        {"GJphi1_z": GJ_PHI_SUM, "GJphi2_z": "", "GJphi3_z": "", **VERDICT},
        GJ_PHI,
        "left",
        write=["GJphi"],
    ),
    "both ends fixed": lambda: own(
        {"M": "kN*m", "a": "m", "D": "mm", "tau_allow": "MPa"},
        {"M_allow": ("kN*m", "tau_allow * polar_modulus(D) * M / T_max")},
        {
            "M_A": "−M/3",
            "M_B": "−5M/3",
            "T1": "M/3",
            "T2": "4M/3",
            "T3": "−2M/3",
            "T4": "−5M/3",
            "T_max": "5M/3",
        }
        | {"M_allow": "3πD³τ_allow/80"},
        more=FIXED_ENDS,
    ),
    "a rigid bar on springs": lambda: built_in(
        "bar-on-springs",
        {"scheme": 1, "a": 0.5, "b": 1, "c": 1, "C1": 5, "C2": 10, "C3": 10},
        {"P1": "P/9", "P2": "P/3", "P3": "5P/9"},
        letters=["P"],
    ),
    "a strain at 45°": lambda: built_in(
        "strain-gauge",
        {"scheme": 1, "epsilon": 300, "E": 200, "nu": 0.3},
        {"tau": "46.15", "T": "τπD³/16"},
        letters=["D"],
    ),
    "steel and duralumin": lambda: own(
        {"M": "kN*m", "l": "m", "d": "mm", "G": "GPa"},
        {},
        {"M_A": "32M/113", "M_B": "81M/113", "T1": "-32M/113", "T2": "81M/113", "T_max": "81M/113"},
        more=TWO_METALS,
    ),
    "a shaft on bearings": lambda: own(
        {"D": "mm", "l1": "m", "l2": "m", "G": "GPa"},
        {},
        {"T1": "1.592", "T2": "0.637", "T_max": "1.592", "J": "πD⁴/32"}
        | {"tau1": "16·1592/(πD³)", "tau2": "16·637/(πD³)", "tau_max": "16·1592/(πD³)"}
        | {"phi1": "1592l₁/(GJ)", "phi2": "(1592l₁ + 637l₂)/(GJ)"},
        [("A", 1592, "N*m"), ("B", 955, "N*m")],
        ON_BEARINGS,
    ),
    "a spring": lambda: built_in(
        "helical-spring", {"scheme": 1}, {"delta": "8nD³P/(Gd⁴)"}, letters=["P", "D", "d", "n", "G"]
    ),
    "a screw": lambda: built_in(
        "distributed-torque",
        {"scheme": 8},
        {"M_A": "ml", "T1_z": "m(l − x)", "phi_B": "ml²/(2GJ)"},
        cut_side="left",
        letters=["a", "m2", "G", "J_p"],
        write=["T"],
    ),
    "two stiffnesses": lambda: own(
        {"k1": "kN*m/rad", "k2": "kN*m/rad", "T": "kN*m"},
        {"phi": ("rad", "T / (k1 + k2)"), "M_A": ("kN*m", "-k1 * phi"), "M_B": ("kN*m", "-T - M_A")},
        {"M_A": "−k₁T/(k₁ + k₂)", "M_B": "−k₂T/(k₁ + k₂)"},
    ),
    "a tube with a core": lambda: own(
        {"T": "kN*m", "l": "m", **PAIR},
        {"T_core": ("kN*m", "T / (1 + G2 * J2 / (G1 * J1))"), "phi": ("rad", "T_core * l / (G1 * J1)")},
        {"phi": "Tl/(G₁J₁ + G₂J₂)"},
    ),
    "a misfit": lambda: own(
        {"alpha": "deg", "l1": "m", "l2": "m", **PAIR},
        {
            "k1": ("kN*m/rad", "G1 * J1 / l1"),
            "k2": ("kN*m/rad", "G2 * J2 / l2"),
            "T": ("kN*m", "alpha * k1 * k2 / (k1 + k2)"),
        },
        {"T": "α/(l₁/(G₁J₁) + l₂/(G₂J₂))"},
    ),
    # The radius of the cone is R(1 + s/2l) at s from the flange, and its far end is fixed.
    "a cylinder and a cone with a misfit": lambda: own(
        {"phi0": "rad", "l": "m", "R": "mm", "G": "GPa"},
        {
            "f": ("rad*kN^-1*m^-1", "l / (G * polar_moment(2 * R))"),
            "T": ("kN*m", "phi0 / (f + f * 2 / 3 * (1 - 1 / 1.5^3))"),
            "cylinder": ("rad", "T * f * z / l", "0", "l"),
            "cone": ("rad", "-T * f * 2 / 3 * (1 / (1 + (z - l) / (2 * l))^3 - 1 / 1.5^3)", "l", "2 * l"),
        },
        {"cylinder": "81φ₀x/(119l)", "cone": "−(432φ₀/119)(l³/(x + l)³ − 1/27)"},
    ),
    "a thin tube, closed and slit": lambda: own(
        {"T": "kN*m", "R": "mm", "h": "mm", "G": "GPa"},
        {
            "area": ("cm^2", "pi * R^2"),
            "s": ("mm", "2 * pi * R"),
            "tau": ("MPa", "T / (2 * area * h)"),
            "theta": ("rad/m", "T * s / (4 * G * area^2 * h)"),
            "tau_slit": ("MPa", "3 * T / (s * h^2)"),
            "theta_slit": ("rad/m", "3 * T / (G * s * h^3)"),
        },
        {"tau": "T/(2πR²h)", "theta": "T/(2πGR³h)", "tau_slit": "τ·3R/h", "theta_slit": "θ·3R²/h²"},
    ),
    "pure shear": lambda: own(
        {"gamma": "", "tau": "MPa", "theta": "deg"},
        {
            "longer": ("", "gamma * sin('45 deg') * cos('45 deg')"),
            "shorter": ("", "gamma * sin('135 deg') * cos('135 deg')"),
            "sigma": ("MPa", "-2 * tau * sin(theta) * cos(theta)"),
            "shear": ("MPa", "tau * (cos(theta)^2 - sin(theta)^2)"),
        },
        {"longer": "γ/2", "shorter": "−γ/2", "sigma": "−τ sin 2θ", "shear": "τ cos 2θ"},
    ),
}


@pytest.mark.parametrize("name", EXERCISES)
def test_the_notes_answer_gets_full_marks_and_so_does_our_key(name):
    variant, answers = EXERCISES[name]()
    assert {step.id for step in variant.layout.asked} == answers.keys()
    assert lost(variant, answers) == {}
    assert lost(variant, SimulatedStudent(10).sheet(variant)) == {}


@pytest.mark.parametrize(
    "name", [name for name in EXERCISES if not name.startswith(("τ", "write", "the", "GJ"))]
)
def test_an_answer_in_symbols_that_is_a_twentieth_too_large_is_wrong(name):
    variant, answers = EXERCISES[name]()
    last = variant.layout.asked[-1].id
    assert lost(variant, answers | {last: f"1.05*({answers[last]})"}).keys() == {last}
