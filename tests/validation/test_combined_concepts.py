"""The keys of the concept questions on combined loading, against closed forms."""

from math import cos, pi, radians, sin, sqrt

import numpy as np
import pytest

from tests.validation.test_concept_banks import key

CHAPTER = "combined"


def closest(options, value):
    return {id for id, each in options.items() if each == pytest.approx(value, rel=1e-3)}


def test_only_equal_principal_moments_keep_the_deflection_along_the_force():
    moments = {"circle": (pi / 64, pi / 64), "square": (1 / 12, 1 / 12), "rectangle": (8 / 12, 2 / 12)}
    moments["i-beam"] = (1840, 115)
    assert key(CHAPTER, "plane_bending") == {
        id for id, (about_x, about_y) in moments.items() if about_x == about_y
    }


def test_the_deflection_is_across_the_neutral_axis():
    force, about_x, about_y = np.array([sin(0.4), cos(0.4)]), 8, 2
    deflection = force / (about_y, about_x)
    axis = np.array([force[1] / about_x, -force[0] / about_y])  # F_x x / I_y + F_y y / I_x = 0 on it
    ways = {"load": force, "along-axis": axis, "across-axis": axis[::-1] * (1, -1), "weak": (1, 0)}
    along = {id for id, way in ways.items() if abs(np.linalg.det([way, deflection])) < 1e-12}
    assert key(CHAPTER, "deflection") == along


def test_two_moments_on_a_round_section():
    largest = max(3 * cos(radians(angle)) + 4 * sin(radians(angle)) for angle in range(360))
    assert key(CHAPTER, "round_section") == closest(
        {"larger": 4, "resultant": 5, "sum": 7, "mean": 3.5}, largest
    )


def test_a_force_at_the_edge_of_a_rectangle():
    b, h = 2, 3
    factor = (1 / (b * h) + h / 2 / (b * h**2 / 6)) * b * h
    assert key(CHAPTER, "edge_load") == closest({"two": 2, "three": 3, "four": 4, "seven": 7}, factor)


def test_the_core_of_a_circle():
    radius = (pi / 32) / (pi / 4)
    shares = {"half": 1 / 2, "third": 1 / 3, "quarter": 1 / 4, "eighth": 1 / 8}
    assert key(CHAPTER, "core_of_circle") == closest(shares, 2 * radius)


def test_the_two_theories():
    def excess(sigma, tau):
        return sqrt(sigma**2 + 4 * tau**2) - sqrt(sigma**2 + 3 * tau**2)

    claims = {
        "third-larger": all(excess(cos(angle), sin(angle)) >= 0 for angle in range(7)),
        "bending-alike": excess(1, 0) == 0,
        "torsion-alike": excess(0, 1) == 0,
    }
    assert key(CHAPTER, "theories") == {id for id, holds in claims.items() if holds}
