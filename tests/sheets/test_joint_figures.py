"""The figures of pins, rivets, couplings, brackets and punches."""

import math
import random
from dataclasses import replace
from itertools import pairwise

import pytest

from grader.messages import Refusal
from grader.solving import solve
from sheets.figures.drawing import solution_drawings, statement_drawings
from sheets.figures.scene import Label, Path
from sheets.text import as_plain
from tests.support.catalogue import drawn
from variants.vetting import solved

pytestmark = pytest.mark.parametrize("id", ["flange-coupling", "pin-joint", "pinned-bracket", "punching"])


def labels_of(scene):
    return [shape for shape in scene.shapes if isinstance(shape, Label) and shape.text]


def test_a_figure_fits_a_phone_and_no_line_crosses_a_label(id):
    for variant in drawn(id)[:24]:
        for drawing in (*statement_drawings(variant), *solution_drawings(solve(variant))):
            scene = drawing.scene
            assert scene.bounds().right - scene.bounds().left <= 435
            stroked = [shape for shape in scene.shapes if isinstance(shape, Path) and shape.stroke]
            edges = [edge for path in stroked for line in path.lines for edge in pairwise(line)]
            for label in labels_of(scene):
                assert not any(label.box.is_crossed_by(*edge) for edge in edges), as_plain(label.text)


def test_the_description_tells_every_size_that_is_drawn(id):
    for variant in drawn(id)[:24]:
        for drawing in statement_drawings(variant):
            for text in (as_plain(label.text) for label in labels_of(drawing.scene)):
                if any(char.isdigit() for char in text):
                    assert text in drawing.scene.description


def test_any_numbers_that_the_problem_accepts_give_a_bounded_figure(id):
    chance, accepted = random.Random(1), 0
    for variant in drawn(id)[:24] * 3:
        changed = chance.sample([name for name in variant.givens if name != "scheme"], 3)
        wild = {name: variant.givens[name] * 10.0 ** chance.choice((-6, -2, 2, 6)) for name in changed}
        try:
            key = solved(replace(variant, givens={**variant.givens, **wild}))[0]
        except Refusal:
            continue
        accepted += 1
        for drawing in (*statement_drawings(key.variant), *solution_drawings(key)):
            assert math.hypot(*drawing.scene.bounds()) < 1000
    assert accepted >= 10
