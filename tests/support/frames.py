"""A post and a beam, worked by hand."""

# 8 kN pushes the top of a post of 3 m, and 10 kN/m lies on a beam of 4 m.
ELL = """
format = 1

[givens]
l = { unit = "m", range = { from = 3, to = 6, step = 0.1 } }
h = { unit = "m", range = { from = 2, to = 4, step = 0.1 } }
q = { unit = "kN/m", range = { from = 8, to = 20, step = 1 } }
F = { unit = "kN", range = { from = 5, to = 15, step = 1 } }

[frame]
nodes = { A = ["0", "0"], C = ["0", "h"], B = ["l", "h"] }
members = [["A", "C"], ["C", "B"]]
supports = [{ node = "A", kind = "pin" }, { node = "B", kind = "roller" }]
forces = [{ node = "C", x = "F", y = "0" }]
distributed = [{ member = ["C", "B"], x = "0", y = "-q" }]
"""
GIVENS = {"l": 4, "h": 3, "q": 10, "F": 8}
TABLE = "variant,l,h,q,F\n1,4,3,10,8\n2,5,2,12,6\n3,6,2.5,9,14\n"
NUMBERS = {"H_A": "-8", "R_B": "26", "R_A": "14", "M_max": "33.8"}
ORDINATES = {"N1_start": "-14", "Q1_start": "8", "Q2_start": "14", "Q2_end": "-26", "M1_end": "24"}
EXTREMUM = {"z2_ext": "1.4", "M2_ext": "33.8"}
DRAWINGS = {
    **{"N1_diagram": "0..3: -14", "N2_diagram": "0..4: 0"},
    **{"Q1_diagram": "0..3: 8", "Q2_diagram": "0..4: 14 line -26"},
    **{"M1_diagram": "0..3: 0 line 24", "M2_diagram": "0..4: 24 cap 0 peak 33.8 at 1.4"},
}
