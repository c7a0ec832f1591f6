"""The figures of springs and rods, on ordinary numbers and on wild ones."""

import math
import random
from dataclasses import replace

import pytest

from grader.messages import Refusal
from sheets.figures.drawing import solution_drawings, statement_drawings
from tests.support.catalogue import drawn
from variants.vetting.soundness import solved

pytestmark = pytest.mark.parametrize(
    "id", ["helical-spring", "parallel-springs", "bar-on-springs", "shaft-with-rods"]
)


def boxes_of(variant):
    drawings = (*statement_drawings(variant), *solution_drawings(solved(variant)[0]))
    return [drawing.scene.bounds() for drawing in drawings]


def test_the_last_statement_figure_fits_a_phone(id):
    for variant in drawn(id)[:30]:
        box = statement_drawings(variant)[-1].scene.bounds()
        assert box.right - box.left <= 445, variant.givens


def test_any_numbers_that_can_be_solved_can_be_drawn(id):
    chance, accepted = random.Random(id), 0
    for variant in drawn(id)[:60]:
        factors = (1e-4, 0.1, 1, 1, 10, 1e4)
        givens = {name: value * chance.choice(factors) for name, value in variant.givens.items()}
        try:
            boxes = boxes_of(replace(variant, givens=givens | {"scheme": variant.scheme}))
        except Refusal:
            continue
        accepted += 1
        assert all(math.isfinite(edge) and abs(edge) < 1500 for box in boxes for edge in box), givens
    assert accepted >= 15
