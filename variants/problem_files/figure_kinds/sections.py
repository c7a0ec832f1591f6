"""Sections that are not round, fillets and surface elements."""

from variants.problem_files.figure_kinds.rules import FigureKind

KINDS: dict[str, FigureKind] = {}
