"""Structures as the sketcher writes them, and ticking their tasks."""

from dataclasses import replace

from variants.adapting.asking import asked_of, with_asked
from variants.problem_files.loading import load_problem

_TOP = """format = 1
id = "booklet"
title = "Booklet"

[givens]
a = { unit = "m", range = { from = 1, to = 2, step = 0.1 } }
b = { unit = "m", range = { from = 2.1, to = 4, step = 0.1 } }
"""
_FORCES = """F = { unit = "kN", range = { from = 10, to = 30, step = 1 } }
q = { unit = "kN/m", range = { from = 5, to = 15, step = 1 } }
"""
SOURCES = {
    "beam": _TOP
    + _FORCES
    + """
[schemes.1.beam]
length = "b"
supports = [{ name = "A", at = "0", kind = "pin" }, { name = "B", at = "b", kind = "roller" }]
forces = [{ at = "b / 2", value = "-F" }]
distributed = [{ start = "0", end = "b", from = "-q" }]

[schemes.2.beam]
length = "a"
supports = [{ name = "A", at = "0", kind = "fixed" }]
forces = [{ at = "a", value = "-F" }]
distributed = [{ start = "0", end = "a", from = "-q" }]

[schemes.3.beam]
length = "a + b"
supports = [{ name = "C", at = "a + b", kind = "pin" }, { name = "A", at = "a", kind = "roller" }]
forces = [{ at = "0", value = "-F" }]
""",
    "frame": _TOP
    + _FORCES
    + """
[schemes.1.frame]
nodes = { A = ["0", "0"], C = ["0", "b"], B = ["a", "b"] }
members = [["A", "C"], ["C", "B"]]
supports = [{ node = "A", kind = "fixed" }]
forces = [{ node = "C", x = "F" }]
distributed = [{ member = ["C", "B"], y = "-q" }]
""",
    "shaft": _TOP
    + """M1 = { unit = "kN*m", range = { from = 4.1, to = 6, step = 0.1 } }
M2 = { unit = "kN*m", range = { from = 1, to = 2, step = 0.1 } }

[schemes.1.shaft]
segments = [{ length = "a" }, { length = "b" }]
torques = [{ at = "a", value = "M1" }, { at = "a + b", value = "M2" }]

[schemes.2.shaft]
fixed = "both"
segments = [{ length = "a" }, { length = "b" }]
torques = [{ at = "a", value = "M1" }]
""",
    "bar": _TOP
    + """A = { unit = "cm^2", range = { from = 4, to = 12, step = 1 } }
F1 = { unit = "kN", range = { from = 100, to = 200, step = 5 } }
F2 = { unit = "kN", range = { from = 40, to = 90, step = 5 } }
E = { unit = "GPa", default = 200 }

[schemes.1.bar]
segments = [{ length = "a", area = "2 * A", E = "E" }, { length = "b", area = "A", E = "E" }]
forces = [{ at = "a", value = "F1" }, { at = "a + b", value = "F2" }]

[schemes.2.bar]
fixed = "both"
segments = [{ length = "a", area = "A", E = "E" }, { length = "b", area = "A", E = "E" }]
forces = [{ at = "a", value = "F1" }]
""",
    "section": _TOP.replace('"m"', '"cm"')
    + """
[schemes.1.section]
parts = [{ shape = "triangle", width = "a", height = "b", x = "a / 3", y = "b / 3" }]
""",
}


def booklet(kind):
    return load_problem(SOURCES[kind], kind)


def ticked(problem, *words, cleared=(), **diagrams):
    present = asked_of(problem)
    wanted = replace(
        present,
        words=present.words.union(words).difference(cleared),
        diagrams={**present.diagrams, **diagrams},
    )
    return with_asked(problem, wanted)[0]
