"""Each scheme's outline, drawn afresh by its corners, and measured by sectionproperties."""

import pytest
from shapely import Polygon, box

from grader.solving import solve
from tests.validation.random_sections import differences, disc, measured
from variants.catalogue import built_in_problem
from variants.sampling import sample_variant


def outline(scheme, b, h, a=1, c=1, d=1, t=1):
    def corners(*numbers):
        return Polygon(zip(numbers[::2], numbers[1::2], strict=True))

    def centred(width, bottom, top):
        return box(-width / 2, bottom, width / 2, top)

    block = box(0, 0, b, h)
    return {
        1: lambda: corners(0, 0, b + a, 0, b, h, 0, h) - disc(b / 2, h - c, d),
        2: lambda: corners(0, 0, b, 0, b, h - c, b - a, h, 0, h) - disc(0, t + d / 2, d),
        3: lambda: corners(0, 0, t + b, 0, t + b, t, t + a, t, t, t + c, t, h, 0, h),
        4: lambda: block | disc(b / 2, h, b) & box(0, h, b, h + b) | box(b, 0, b + a, c),
        5: lambda: corners(0, 0, b - a, 0, b - a, d, b, d, b, h + c, 0, h),
        6: lambda: corners(0, 0, b, 0, b, d, 0, d + h) | disc(b, d / 2, d) & box(b, 0, b + d, d),
        7: lambda: box(0, 0, t, h) | box(0, h - t, t + b, h) | box(-a, 0, 0, c),
        8: lambda: corners(0, 0, b, 0, b, h, a, h, 0, h - c) | disc(b, h / 2, h) & box(b, 0, b + h, h),
        9: lambda: corners(0, 0, b, -c, b, h, -a, h),
        10: lambda: (block | box(b, h - c, b + a, h)) - disc(b / 2, c, d),
        11: lambda: corners(-a, 0, b, 0, b, h, b / 2, h + c, 0, h) - disc(b / 2, 0, d),
        12: lambda: (block - box(0, 0, a, c)) | disc(d / 2, h, d) & box(0, h, d, h + d),
        13: lambda: corners(0, -h, b, 0, b, c, 0, c) - disc(t + d / 2, c, d),
        14: lambda: corners(0, 0, b, 0, b + a, h / 2, b, h, 0, h) - box(0, h - c, d, h),
        15: lambda: corners(-b / 2, 0, b / 2, 0, b / 2, h, 0, h + a, -b / 2, h) - disc(0, c, d),
        16: lambda: (centred(b, 0, h) | disc(0, h, b) & centred(b, h, h + b)) - centred(a, 0, c),
        17: lambda: corners(-b / 2 - a, 0, b / 2 + a, 0, b / 2, h, -b / 2, h) - disc(0, h, d),
        18: lambda: centred(a, 0, c) | centred(t, c, c + h) | centred(b, c + h, c + h + t),
        19: lambda: (
            (centred(b, 0, h) - corners(-a / 2, h, 0, h - c, a / 2, h)) | disc(0, 0, d) & centred(d, -d, 0)
        ),
        20: lambda: (
            centred(a, 0, h) | centred(b, h, h + t) | disc(0, h + t, d) & centred(d, h + t, h + t + d)
        ),
    }[scheme]()


@pytest.mark.parametrize("scheme", built_in_problem("plane-section").schemes)
def test_the_key_is_that_of_the_outline(scheme):
    variant = sample_variant(built_in_problem("plane-section"), scheme)
    assert not differences(solve(variant).values, measured(outline(**variant.givens), 0.01), 0.001)
