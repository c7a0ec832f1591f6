"""The example from outside torsion, against superposition: each force stretches what lies between it and the wall."""

from pathlib import Path

import pytest

from grader.solving import solve
from variants.problem_files.saved_files import read_problem_file
from variants.sampling import draw_variants

EXAMPLE = Path(__file__).parents[2] / "examples" / "stepped-bar.toml"


def test_the_key_is_the_closed_form():
    for variant in draw_variants(read_problem_file(EXAMPLE.read_bytes(), EXAMPLE.name), 100, "bar"):
        f1, f2, a1, a2, a, b = (variant.givens[id] for id in ("F1", "F2", "A1", "A2", "a", "b"))
        # 1 kN·m / (200 GPa · 1 cm²) is 0.05 mm, and 1 kN/cm² is 10 MPa.
        first, second = 0.05 * a / a1, 0.05 * b / a2
        assert solve(variant).answers == pytest.approx(
            {
                "N1": f2 - f1,
                "N2": f2,
                "sigma1": 10 * (f2 - f1) / a1,
                "sigma2": 10 * f2 / a2,
                "strong_enough": abs(f2 - f1) <= 16 * a1 and f2 <= 16 * a2,
                "u1": f2 * first - f1 * first,
                "u2": f2 * (first + second) - f1 * first,
            }
        )
