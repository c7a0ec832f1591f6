"""Columns from first principles: length factors by finite elements, and sections by their outlines."""

from functools import cache

import numpy as np

# What each support holds: 0 is the deflection, and 1 the slope.
FIXED, PINNED, FREE = (0, 1), (0,), ()
TWO_PINS, FLAGPOLE, PROPPED, TWO_FIXED = (PINNED, PINNED), (FIXED, FREE), (FIXED, PINNED), (FIXED, FIXED)
BRACED = (PINNED, PINNED, PINNED)


@cache
def length_factor(supports):
    """From the first buckling load of a bar with EI = l = 1, to the one decimal that textbooks give."""
    count, h = 16, 1 / 16
    scale = np.outer(*[[1, h, 1, h]] * 2)
    bending = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]) * scale / h**3
    geometric = (
        np.array([[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]]) * scale / 30 / h
    )
    whole = np.zeros((2, 2 * count + 2, 2 * count + 2))
    for at in range(0, 2 * count, 2):
        whole[:, at : at + 4, at : at + 4] += [bending, geometric]
    held = [2 * count * n // (len(supports) - 1) + x for n, each in enumerate(supports) for x in each]
    free = np.delete(np.delete(whole, held, 1), held, 2)
    exact = np.pi * np.sqrt(max(np.linalg.eigvals(np.linalg.solve(*free)).real))
    assert abs(exact - round(exact, 1)) < 0.001
    return round(exact, 1)


def _integrals(x, y):
    """A, I_x and I_y of a polygon."""
    x1, y1 = np.roll(x, -1), np.roll(y, -1)
    cross = x * y1 - x1 * y
    return np.array([6 * cross.sum(), cross @ (y**2 + y * y1 + y1**2), cross @ (x**2 + x * x1 + x1**2)]) / 12


def rectangle(b, h):
    return _integrals(np.array([-b, b, b, -b]) / 2, np.array([-h, -h, h, h]) / 2)


@cache
def _unit_circle():
    angles = np.linspace(0, 2 * np.pi, 100_000, endpoint=False)
    return _integrals(np.cos(angles) / 2, np.sin(angles) / 2)


def circle(d):
    return _unit_circle() * [d**2, d**4, d**4]


def critical_stress(slenderness, modulus, is_timber):
    """St3 and pine, with the constants of Russian textbooks."""
    limit, a, b, most = (110, 29.3e6, 0.194e6, 40e6) if is_timber else (100, 310e6, 1.14e6, 240e6)
    return np.pi**2 * modulus / slenderness**2 if slenderness >= limit else min(a - b * slenderness, most)


def rows_of(table):
    """By name, in SI."""
    return {
        name: {id: x.values[at] for id, x in table.columns.items()} for at, name in enumerate(table.names)
    }
