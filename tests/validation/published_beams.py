"""Beams from textbooks and courses, in SI, with their published answers."""

# Supports are (name, position, kind); forces (position, value); loads (start, end, intensity).
PUBLISHED = [
    {
        "source": ("EngineeringMechanicsOER/StrengthBook@1e6bcdd9786c", "Chapter 7.qmd, Example 7.2"),
        "length": 3.048,
        "supports": [("A", 0.0, "pin"), ("B", 3.048, "roller")],
        "forces": [(2.4384, -80067.9888)],
        "loads": [(0.0, 1.8288, -58375.6115)],
        "answers": {"R_A": 90743.7206, "R_B": 96081.5866, "Q_max": 96081.5866},
    },
    {
        "source": ("EngineeringMechanicsOER/StrengthBook@1e6bcdd9786c", "Chapter 7.qmd, Example 7.4"),
        "length": 12,
        "supports": [("A", 0, "pin"), ("B", 10, "roller")],
        "forces": [(8, -10000.0), (12, -15000.0)],
        "loads": [(2, 8, -4000.0)],
        "answers": {"R_A": 11000.0, "R_B": 38000.0, "Q_max": 23000.0, "M_max": 37125.0},
    },
    {
        "source": ("EngineeringMechanicsOER/StrengthBook@1e6bcdd9786c", "Chapter 9.qmd, Example 9.4"),
        "length": 6.096,
        "supports": [("A", 0.0, "pin"), ("B", 6.096, "roller")],
        "forces": [(1.524, -35585.7728), (3.3528, 22241.108)],
        "loads": [(4.2672, 6.096, -43781.7087)],
        "answers": {"R_A": 28691.0293, "R_B": 64721.6243, "M_max": 47833.2571},
    },
    {
        "source": ("nholtz/sanal-book@ecad8189a959", "content/text/sdbeams/beam-example-1.md, Example 2.6-1"),
        "length": 18,
        "supports": [("A", 0, "roller"), ("C", 10, "pin"), ("D", 16, "roller")],
        "hinges": [6],
        "forces": [(18, -50000.0)],
        "loads": [(0, 12, -20000.0)],
        "answers": {"R_A": 60000.0, "R_C": 223330.0, "R_D": 6670.0},
    },
    {
        "source": (
            "nholtz/sanal-book@ecad8189a959",
            "content/notebooks/sdbeams/fbd-eg1-no-units.ipynb, section 2.5",
        ),
        "length": 16,
        "supports": [("A", 0, "fixed"), ("D", 14, "roller")],
        "hinges": [8],
        "forces": [(12, -65000.0)],
        "loads": [(0, 16, -28000.0)],
        "answers": {"R_A": 320333.0, "M_A": 1666667.0, "R_D": 192667.0},
    },
    {
        "source": (
            "JesseBonanno/IndeterminateBeam@5eb4273d2a6d",
            "docs/examples.rst, example 6 (cites Hibbeler 12.21)",
        ),
        "length": 3,
        "supports": [("A", 0, "fixed"), ("B", 3, "roller")],
        "forces": [(1.5, -8000.0)],
        "loads": [(0, 3, -6000.0)],
        "answers": {"R_B": 9250.0, "Q_max": 16750.0, "M_max": 11250.0},
    },
    {
        "source": (
            "FOSSEE/Python-Textbook-Companions@d34b2ae7e5e6",
            "Mechanics_of_Materials_by_R._C._Hibbeler/Chapter12.ipynb, Example 12.23",
        ),
        "length": 3.6576,
        "supports": [("A", 0.0, "fixed"), ("B", 3.6576, "fixed")],
        "loads": [(0.0, 1.8288, -43781.7087)],
        "answers": {"M_B": -15252.9519},
    },
    {
        "source": (
            "FOSSEE/Python-Textbook-Companions@d34b2ae7e5e6",
            "Statics_And_Strength_Of_Materials/ch13.ipynb, Example 13.7",
        ),
        "length": 3.6576,
        "supports": [("A", 0.0, "pin"), ("C", 1.8288, "roller"), ("B", 3.6576, "roller")],
        "forces": [(0.9144, -17792.8864), (2.7432, -35585.7728)],
        "answers": {"R_A": 3892.1939, "R_C": 36697.8282, "R_B": 12788.6371},
    },
    {
        "source": ("EngineeringMechanicsOER/StrengthBook@1e6bcdd9786c", "Chapter 11.qmd, Example 11.3"),
        "length": 9,
        "supports": [("A", 0, "pin"), ("B", 9, "roller")],
        "loads": [(0, 6, -20000.0)],
        "stiffness": 78800000.0,
        "point": 5,
        "answers": {"R_A": 80000.0, "R_B": 40000.0, "v_C": -0.0159},
    },
    {
        "source": (
            "FOSSEE/Python-Textbook-Companions@d34b2ae7e5e6",
            "Mechanics_of_Materials_by_R._C._Hibbeler/Chapter12.ipynb, Example 12.10",
        ),
        "length": 8,
        "supports": [("A", 0, "pin"), ("B", 8, "roller")],
        "forces": [(6, -16000.0)],
        "stiffness": 3400000.0,
        "point": 2,
        "answers": {"theta_C": -0.0094},
    },
    {
        "source": (
            "FOSSEE/Python-Textbook-Companions@d34b2ae7e5e6",
            "Strength_Of_Materials_by_S_S_Bhavikatti/chapter_05.ipynb, Example 5.17",
        ),
        "length": 8,
        "supports": [("A", 0, "pin"), ("B", 6, "roller")],
        "forces": [(8, -30000.0)],
        "loads": [(1, 4, -20000.0)],
        "stiffness": 9000000.0,
        "point": 8,
        "answers": {"R_A": 25000.0, "R_B": 65000.0, "v_C": -0.0101},
    },
]


def model_of(case):
    model = {
        "length": case["length"],
        "supports": [{"name": name, "at": at, "kind": kind} for name, at, kind in case["supports"]],
        "hinges": case.get("hinges", []),
        "forces": [{"at": at, "value": value} for at, value in case.get("forces", ())],
        "distributed": [{"start": a, "end": b, "from": q, "to": q} for a, b, q in case.get("loads", ())],
    }
    if "point" in case:
        model |= {"stiffness": case["stiffness"], "points": [{"name": "C", "at": case["point"]}]}
    return model
