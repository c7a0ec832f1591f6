"""Figures of tubes, cores and flanges, far outside the ranges that the catalogue draws from."""

import random
from dataclasses import replace

import pytest

from grader.messages import Refusal
from grader.topics import TopicSettings
from sheets.figures.drawing import solution_drawings, statement_drawings
from sheets.figures.scene import Label
from tests.support.catalogue import drawn
from variants.catalogue import built_in_problem
from variants.sampling import draw_variants
from variants.vetting.soundness import solved

PROBLEMS = [
    "hollow-shaft-check",
    "hollow-shaft-sizing",
    "power-from-twist",
    "composite-shaft",
    "misfit-assembly",
]


@pytest.mark.parametrize("id", PROBLEMS)
def test_any_solvable_variant_is_drawn_at_a_bounded_size(id):
    chance, accepted = random.Random(id), 0
    for variant in drawn(id)[:100]:
        givens = {
            name: value if name == "scheme" else float(f"{value * 10 ** chance.uniform(-2, 2):.3g}")
            for name, value in variant.givens.items()
        }
        try:
            key = solved(replace(variant, givens=givens))[0]
        except Refusal:
            continue
        accepted += 1
        for drawing in (*statement_drawings(key.variant), *solution_drawings(key)):
            left, top, right, bottom = drawing.scene.bounds()
            assert right - left < 600 and bottom - top < 400, givens
    assert accepted >= 10


@pytest.mark.parametrize(("sense", "side"), [("counterclockwise", -1), ("clockwise", 1)])
def test_the_stresses_at_the_top_point_the_way_that_the_torque_turns(sense, side):
    variant = draw_variants(built_in_problem("composite-shaft"), 1, "figures")[0]
    (drawing,) = solution_drawings(solved(replace(variant, signs=TopicSettings(positive_sense=sense)))[0])
    stresses = [
        shape for shape in drawing.scene.shapes if isinstance(shape, Label) and shape.text[0].text == "τ"
    ]
    assert len(stresses) >= 3
    assert all(label.at[0] * side > 0 for label in stresses)
