import pytest

from grader.messages import Refusal
from grader.solving import Variant, solve
from sheets.figures.drawing import plots_alone, solution_drawings, strictly
from sheets.figures.own_diagrams import own_plots
from variants.problem_files.loading import load_problem

FILE = """
format = 1
id = "rope"
title = "A rope"
statement = "A rope."
givens.F.unit = "kN"
steps.N1 = { label = "Upper force", unit = "kN", formula = "3 * F" }
steps.N2 = { label = "Lower force", unit = "kN", formula = "-F" }
diagrams.N = { label = "Force", unit = "kN", pieces = ["N1", "N2"] }
"""


def test_the_key_and_the_students_own_are_drawn():
    variant = Variant(load_problem(FILE, "rope.toml"), "1", {"F": 7})
    with strictly():
        [drawing] = solution_drawings(solve(variant))
    assert "21; −7" in drawing.scene.description
    assert "5; not given" in plots_alone(variant, own_plots(variant, {"N1": 5000}))["N"]


@pytest.mark.parametrize(
    ("more", "cause"),
    [
        ('diagrams.u = { unit = "kN", pieces = ["N1"] }', "diagrams.u: A diagram needs one piece for each"),
        ('figures.s = { kind = "shaft", segments = [{ length = "0" }] }', "diagrams.N: A diagram needs one"),
        (
            'diagrams.u = { unit = "kN", pieces = ["0", { from = "F", to = "F", curve = "F" }] }',
            "A curve needs",
        ),
    ],
)
def test_pieces_that_fit_no_segments_are_refused(more, cause):
    with pytest.raises(Refusal, match=cause):
        load_problem(FILE + more, "rope.toml")
