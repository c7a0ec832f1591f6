"""Pins, bolts, keys and punches."""

from variants.problem_files.figure_kinds.rules import FigureKind

KINDS: dict[str, FigureKind] = {}
