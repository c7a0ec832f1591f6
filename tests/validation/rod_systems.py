"""A stiffness solver for one rigid body on hinged rods, which reads its model from a statement's figure."""

import math
from dataclasses import dataclass

import numpy as np

from sheets.figures.settings import FigureSettings


def figure_of(variant):
    figure = next(each for each in variant.layout.figures if not each.solution_only)
    return FigureSettings(figure.settings, variant, variant.values)


def pointing(row):
    """The unit vector, with y up, that a row's `toward` and `angle` describe."""
    words = row.word("toward").split("-")
    x, y = ("right" in words) - ("left" in words), ("up" in words) - ("down" in words)
    if x and y:
        return np.array([x * math.cos(row.number("angle")), y * math.sin(row.number("angle"))])
    return np.array([x, y], dtype=float)


@dataclass
class Rod:
    at: float
    toward: np.ndarray  # its anchor
    stiffness: float
    excess: float = 0  # of its free length over the distance that it spans

    @property
    def strain_row(self):
        """What the body's u, v and turn about x = 0 each add to the distance that the rod spans."""
        return -np.array([*self.toward, self.toward[1] * self.at])

    def force(self, movement):
        return self.stiffness * (self.strain_row @ movement - self.excess)


def movement_of(rods, load, freedoms):
    """`load` is the two forces and the moment about x = 0. `freedoms` are the movements that supports leave."""
    free = np.array(freedoms, dtype=float)
    stiffness = sum(rod.stiffness * np.outer(rod.strain_row, rod.strain_row) for rod in rods)
    pushes = np.array(load, dtype=float) + sum(rod.stiffness * rod.excess * rod.strain_row for rod in rods)
    return np.linalg.solve(free @ stiffness @ free.T, free @ pushes) @ free
