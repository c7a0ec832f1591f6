"""The key of `cantilever-beam`, against finite elements and a search through the sizes."""

import math
from itertools import count

import pytest

from tests.validation.beam_problems import checked_beams


def section(size, ratio):
    """I, the static moment of the upper half, the width at the neutral axis, and the half-height."""
    if ratio is None:
        return math.pi * size**4 / 64, size**3 / 12, size, size / 2
    height = ratio * size
    return size * height**3 / 12, size * height**2 / 8, size, height / 2


def test_the_diagrams_the_size_and_the_stresses():
    for key, expected in checked_beams("cantilever-beam"):
        ratio = key.values.get("k")
        for millimetres in count(10, 10):
            inertia, static, width, reach = section(millimetres / 1000, ratio)
            if (stress := expected["M_max"] * reach / inertia) <= key.values["sigma_allow"]:
                break
        assert key.answers["b" if ratio else "d"] == millimetres
        assert key.values["sigma_max"] == pytest.approx(stress, rel=1e-4)
        assert key.values["tau_max"] == pytest.approx(
            expected["Q_max"] * static / (inertia * width), rel=1e-4
        )
