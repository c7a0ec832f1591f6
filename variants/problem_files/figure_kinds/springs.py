"""Springs and rods."""

from variants.problem_files.figure_kinds.rules import FigureKind

KINDS: dict[str, FigureKind] = {}
