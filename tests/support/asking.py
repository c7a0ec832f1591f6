"""Problems whose diagrams are drawn or written, or whose givens are letters."""

import json

from grader.solving import Variant
from grader.topics import TopicSettings
from variants.catalogue import built_in_problem
from variants.problem_files.loading import load_problem
from variants.vetting.self_test import marked

# Segments of 2, 1, 3 and 2 m under +2, +2, −1 and −4 kN·m. By hand: T = −1, −3, −5, −4 kN·m, and d = 70 mm.
SHAFT = {"scheme": 4, "a": 2, "b": 1, "c": 3, "M1": 2, "M2": 2, "M3": 1, "M4": 4, "theta_allow": 0.03}
SHAFT_NUMBERS = {
    **{"M_R": "1", "T_max": "5", "d_min": "68.28", "d_strength": "70", "theta": "0.02651"},
    **{"stiff_enough": "yes", "d": "70", "tau_max": "74.24"},
}
SHAFT_DRAWINGS = {
    "T_diagram": "0..2: -1; 2..3: -3; 3..6: -5; 6..8: -4",
    "tau_diagram": "0..2: -14.85; 2..3: -44.54; 3..6: -74.24; 6..8: -59.39",
    "phi_diagram": "0..2: 0 line -0.01061; 2..3: -0.01061 line -0.02651; 3..6: -0.02651 line -0.1061; "
    "6..8: -0.1061 line -0.1485",
}
# 10 kN/m on a span of 4 m, and 8 kN at the end of an overhang of 2 m. By hand: R_A = 16 kN and R_B = 32 kN.
OVERHANG = """
format = 1

[givens]
l = { unit = "m", range = { from = 3, to = 6, step = 0.1 } }
c = { unit = "m", range = { from = 1, to = 2, step = 0.1 } }
q = { unit = "kN/m", range = { from = 8, to = 20, step = 1 } }
F = { unit = "kN", range = { from = 5, to = 15, step = 1 } }

[beam]
length = "l + c"
supports = [{ name = "A", at = "0", kind = "pin" }, { name = "B", at = "l", kind = "roller" }]
forces = [{ at = "l + c", value = "-F" }]
distributed = [{ start = "0", end = "l", from = "-q" }]
"""
BEAM = {"l": 4, "c": 2, "q": 10, "F": 8}
BEAM_NUMBERS = {"R_A": "16", "R_B": "32", "Q_max": "24", "M_max": "16"}
BEAM_DRAWINGS = {
    "Q_diagram": "0..4: 16 line -24; 4..6: 8",
    "M_diagram": "0..4: 0 cap -16 peak 12.8 at 1.6; 4..6: -16 line 0",
}


def source_asking(source, **lists):
    """Of a built-in problem's id, or of a file's text."""
    text = source if "\n" in source else built_in_problem(source).source
    return "".join(f"{key} = {json.dumps(list(ids))}\n" for key, ids in lists.items()) + text


def asking(source, givens, signs=None, **lists):
    problem = load_problem(source_asking(source, **lists), "test")
    return Variant(problem, "1", givens, TopicSettings(**(signs or {})))


def lost(variant, typed):
    """By step: the points that it lost, and its mistakes."""
    steps = marked(variant, typed).steps
    return {id: (x.out_of - x.points, *x.mistakes) for id, x in steps.items() if x.points < x.out_of}


CONCEPT = """
[steps.curving]
kind = "multiple_choice"
label = "Which are true under a uniform load?"
options = { sloping = "The shear force is linear", curved = "The moment is a parabola", level = "Both are constant" }
right = ["sloping", "curved"]
reasons = { level = "The load is the slope of its diagram." }

[steps.jumping]
kind = "single_choice"
label = "What makes the moment jump?"
options = { force = "A force", couple = "A couple" }
right = ["couple"]
reasons = { force = "That only kinks it." }
"""
EVERY_KIND = source_asking(OVERHANG + CONCEPT, draw=["Q", "M"], write=["M"], critical=["M"])
EVERY_ANSWER = BEAM_NUMBERS | BEAM_DRAWINGS | {"M1_z": "16z - 5z^2", "M2_z": "-8(6 - z)", "M_section": "4"}
EVERY_ANSWER |= {"curving": "sloping, curved", "jumping": "couple"}
BEAM_TABLE = "variant,l,c,q,F\n1,4,2,10,8\n2,5,1,12,6\n3,6,1.5,9,14\n"
SHAFT_TABLE = f"variant,{','.join(SHAFT)}\n1,{','.join(map(str, SHAFT.values()))}\n"
