import random
from itertools import combinations

import pytest

from grader.solving import Variant, solve
from sheets.figures.drawing import solution_drawings, statement_drawings, strictly
from sheets.figures.scene import Label
from sheets.text import as_plain
from tests.support.catalogue import drawn
from variants.problem_files.loading import load_problem

SIZES = """top_width = "b1"
top_thickness = "t1"
web_height = "h"
web_thickness = "s"
bottom_width = "b2"
bottom_thickness = "t2"
"""
FILE = f"""format = 1
id = "plates"
title = "Plates"
statement = "A section."
[givens]
{"".join(f'{name}.unit = "mm"{chr(10)}' for name in ("b1", "t1", "h", "s", "b2", "t2"))}
[steps.A]
label = "Area"
unit = "mm^2"
formula = "h * s"
[figures.section]
kind = "flanged-section"
{SIZES}
[figures.stresses]
kind = "flanged-stresses"
solution_only = true
sigma_top = "-'30 MPa'"
sigma_bottom = "'50 MPa'"
tau_max = "'10 MPa'"
{SIZES}"""


def scenes(**sizes):
    variant = Variant(load_problem(FILE, "plates.toml"), "1", {"b1": 0, "t1": 0, "b2": 0, "t2": 0} | sizes)
    with strictly():
        return [each.scene for each in (*statement_drawings(variant), *solution_drawings(solve(variant)))]


def labels(scene):
    return [shape for shape in scene.shapes if isinstance(shape, Label)]


def numbers(scene):
    texts = (as_plain(each.text).replace("−", "-") for each in labels(scene))
    return sorted(float(text) for text in texts if text[-1].isdigit())


def test_the_diagrams_show_the_values_of_the_key():
    for key in map(solve, drawn("beam-stresses")[:32]):
        scene = next(
            each.scene for each in solution_drawings(key) if "neutral axis" in each.scene.description
        )
        shown = [id for id in key.answers if id.startswith("tau") or id in ("sigma_top", "sigma_bottom")]
        assert numbers(scene) == pytest.approx(sorted(key.answers[id] for id in shown), rel=6e-4)
        assert scene.bounds().right - scene.bounds().left <= 460


def test_with_the_axis_in_the_flange_the_largest_stress_is_at_the_top_of_the_web():
    section, stresses = scenes(b1=200, t1=40, h=60, s=10)
    assert numbers(stresses) == [-30, 0.5, 10, 50]
    assert "jumps from 0.5 MPa above to 10 MPa below" in stresses.description.replace("\u00a0", " ")
    assert "top flange" in section.description
    assert "bottom flange" not in section.description


def test_labels_keep_apart_for_any_proportions():
    chance = random.Random(1)
    for _ in range(60):
        sizes = {"h": chance.randint(60, 600), "s": chance.randint(4, 40)}
        for n in chance.choice(("1", "2", "12")):
            sizes |= {f"b{n}": chance.randint(45, 400), f"t{n}": chance.randint(4, 50)}
        for scene in scenes(**sizes):
            assert not any(a.box.overlaps(b.box) for a, b in combinations(labels(scene), 2)), sizes
