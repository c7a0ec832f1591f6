"""A problem file that has only givens and a beam, with a table of variants and answers worked by hand."""

from gradebook.answering.submitting import own_work
from gradebook.teaching import assignments, issuing
from variants.importing.variant_table import read_variant_table
from variants.problem_files.loading import load_problem

BARE = """format = 1
[givens]
l = { unit = "m" }
s = { unit = "m" }
a = { unit = "m" }
b = { unit = "m" }
F = { unit = "kN" }
M0 = { unit = "kN*m" }
q = { unit = "kN/m" }

[beam]
length = "l"
supports = [{ name = "A", at = "0", kind = "pin" }, { name = "B", at = "s", kind = "roller" }]
forces = [{ at = "a", value = "-F" }]
couples = [{ at = "b", value = "M0" }]
distributed = [{ start = "0", end = "s", from = "-q" }]
"""
# Some draws put the force off the beam.
RANGED = (
    BARE.replace('l = { unit = "m" }', 'l = { unit = "m", choices = [6, 7] }')
    .replace('s = { unit = "m" }', 's = { unit = "m", choices = [5, 6] }')
    .replace('"m" }', '"m", range = { from = 1, to = 7, step = 0.5 } }')
    .replace('" }\nM0', '", range = { from = 10, to = 40, step = 1 } }\nM0')
    .replace('"kN*m" }', '"kN*m", range = { from = 10, to = 40, step = 1 } }')
    .replace('"kN/m" }', '"kN/m", range = { from = 4, to = 20, step = 1 } }')
)
# The force before the couple; after it, with no distributed load; on it. Then the force alone, on an overhang.
TABLE = """variant,l,s,a,b,F,M0,q
1,6,6,2,4,12,6,4
2,6,6,4,2,12,6,0
3,6,6,3,3,12,6,0
4,6,4,6,2,10,0,0
"""
OFF_THE_BEAM, MECHANISM = "5,6,6,7,2,10,5,4\n", "6,6,0,3,2,10,5,4\n"


def _answers(text):
    return dict(pair.split("=") for pair in text.split())


# In variant 1, R_A = (12·4 + 6 + 4·6·3)/6, and Q passes zero 1/4 m after the force.
RIGHT = {
    "1": _answers(
        "R_A=21 R_B=15 Q1_start=21 Q1_end=13 Q2_start=1 Q2_end=-7 Q3_end=-15 Q_max=21 "
        "M1_end=34 z2_ext=2.25 M2_ext=34.13 M2_end=28 M3_start=22 M_max=34.13"
    ),
    "2": _answers("R_A=5 R_B=7 Q1_start=5 Q3_start=-7 Q_max=7 M1_end=10 M2_start=4 M2_end=14 M_max=14"),
    "3": _answers("R_A=7 R_B=5 Q1_start=7 Q2_start=-5 Q_max=7 M1_end=21 M2_start=15 M_max=21"),
    "4": _answers("R_A=-5 R_B=15 Q1_start=-5 Q2_start=10 Q_max=10 M1_end=-20 M_max=20"),
}
# Variant 1 worked on from R_A = 30. Q then stays positive in segment 2, so there is no extremum to give.
NO_EXTREMUM = _answers(
    "R_A=30 R_B=6 Q1_start=30 Q1_end=22 Q2_start=10 Q2_end=2 Q3_end=-6 Q_max=30 "
    "M1_end=52 M2_end=64 M3_start=58 M_max=64"
)


def assign_beam(course, source=BARE, table=TABLE):
    """Issues it, and makes it the sample course's assignment. The students get the table's rows in order."""
    read = read_variant_table(
        table.encode(), "table.csv", load_problem(source, "beam.toml"), course.assignment.signs
    )
    course.assignment = assignments.create_assignment(
        *course.as_instructor, course.id, "Beams", 3, read.variants
    )
    issuing.issue(*course.as_instructor, course.assignment.id)


def beam_work(course, student=0):
    listed = own_work(course.database, course.students[student].id)
    return max(
        (each for each in listed if each.assignment.id == course.assignment.id), key=lambda each: each.id
    )
