"""Each scheme built afresh from the profiles' outlines, set corner to corner, and measured by sectionproperties."""

import pytest
from shapely import affinity, box, unary_union

from grader.solving import solve
from tests.validation.random_sections import differences, measured, rolled
from variants.catalogue import built_in_problem
from variants.sampling import sample_variant

PROBLEM = built_in_problem("rolled-section")
# The quarter turns that bring a channel's back, or an angle's heel, to that side.
TURNS = {
    "left": 0,
    "down": 1,
    "right": 2,
    "up": 3,
    "lower left": 0,
    "lower right": 1,
    "upper right": 2,
    "upper left": 3,
}


def put(outline, facing="left", left=None, right=None, bottom=None, top=None):
    outline = affinity.rotate(outline, 90 * TURNS[facing])
    x0, y0, x1, y1 = outline.bounds
    return affinity.translate(
        outline, right - x1 if left is None else left - x0, top - y1 if bottom is None else bottom - y0
    )


def parts(givens):
    beam, channel, angle = (
        rolled(PROBLEM.tables[f"{name}s"], givens.get(name, default))
        for name, default in (("beam", "20"), ("channel", "20U"), ("angle", "100x8"))
    )
    length, t, e = (givens.get(name, 1) / 100 for name in "lte")
    tall, (wide, high), leg = beam.bounds[3], channel.bounds[2:], angle.bounds[2]
    flange = beam.bounds[2] - beam.bounds[0]
    flat, upright = box(0, 0, length, t), box(0, 0, t, length)
    return {
        1: [flat, put(angle, "lower right", 0, bottom=t), put(channel, left=leg, bottom=t)],
        2: [
            put(beam, left=0, bottom=0),
            put(flat, left=0, bottom=tall),
            put(angle, "lower right", right=length, bottom=tall + t),
        ],
        3: [upright, put(channel, left=t, bottom=0), put(angle, "upper right", right=0, top=length)],
        4: [
            put(flat, right=flange, bottom=0),
            put(beam, left=0, bottom=t),
            put(channel, "down", 0, bottom=t + tall),
        ],
        5: [upright, put(beam, "down", t, bottom=0), put(angle, "upper left", t, top=length)],
        6: [
            put(channel, "right", right=0, bottom=0),
            put(flat, left=-wide, bottom=high),
            put(angle, "upper right", right=length - wide, top=high),
        ],
        7: [upright, put(channel, "down", t, bottom=0), put(angle, "upper right", right=0, top=length)],
        8: [flat, put(beam, left=0, bottom=t), put(channel, "right", right=length, bottom=t)],
        9: [
            put(channel, "right", right=0, bottom=0),
            put(beam, "down", 0, bottom=e),
            put(angle, left=tall, bottom=e),
        ],
        10: [flat, put(angle, left=0, bottom=t), put(channel, "up", right=length, top=0)],
        11: [
            put(channel, left=0, bottom=0),
            put(flat, left=0, bottom=high),
            put(angle, "lower right", right=0, bottom=0),
        ],
        12: [flat, put(beam, left=0, bottom=t), put(angle, "lower right", right=flange, bottom=t + tall)],
        13: [
            put(channel, "up", 0, bottom=0),
            put(beam, left=e, bottom=wide),
            put(angle, left=high, bottom=0),
        ],
        14: [upright, put(beam, "down", right=0, top=length), put(channel, "down", t, bottom=0)],
        15: [
            upright,
            put(angle, "lower right", right=0, bottom=0),
            put(angle, "upper left", t, top=length),
            put(channel, "down", 0, bottom=length),
        ],
        16: [flat, put(beam, "down", 0, bottom=t), put(channel, left=tall, bottom=t)],
    }[givens["scheme"]]


@pytest.mark.parametrize("scheme", PROBLEM.schemes)
def test_the_key_is_that_of_the_outlines_within_the_tables_accuracy(scheme):
    variant = sample_variant(PROBLEM, scheme)
    # A micrometre closes the seams, and drops the points that the mesher would trip on.
    outline = unary_union([each.buffer(1e-6, join_style="mitre") for each in parts(variant.givens)]).simplify(
        1e-5
    )
    assert not differences(solve(variant).values, measured(outline), 0.015)
