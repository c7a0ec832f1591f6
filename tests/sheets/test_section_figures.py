import random
from dataclasses import replace

import pytest

from grader.messages import Refusal
from sheets.figures.drawing import solution_drawings, statement_drawings
from tests.support.catalogue import drawn
from variants.vetting.soundness import solved

pytestmark = pytest.mark.parametrize(
    "id", ["rectangular-bar", "closed-thin-wall", "open-thin-wall", "shoulder-fillet", "strain-gauge"]
)


def sizes(key):
    for drawing in (*statement_drawings(key.variant), *solution_drawings(key)):
        left, top, right, bottom = drawing.scene.bounds()
        yield right - left, bottom - top


def test_figures_fit_a_phone(id):
    for variant in drawn(id)[:30]:
        assert max(width for width, _ in sizes(solved(variant)[0])) < 440


def test_figures_stay_in_bounds_for_any_numbers_that_can_be_solved(id):
    chance, accepted = random.Random(1), 0
    for variant in drawn(id)[:120]:
        factors = {name: 10.0 ** chance.choice((-6, -1, 0, 0, 0, 0, 0, 1, 6)) for name in variant.givens}
        givens = {name: value * factors[name] for name, value in variant.givens.items()}
        try:
            key = solved(replace(variant, givens=givens | {"scheme": variant.scheme}))[0]
        except Refusal:
            continue
        accepted += 1
        assert max(map(max, sizes(key))) < 700, givens
    assert accepted >= 10
