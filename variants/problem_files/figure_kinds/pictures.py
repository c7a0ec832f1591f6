"""Figures that are not drawn from the numbers."""

from variants.problem_files.figure_kinds.rules import FigureKind, TextRule

KINDS = {
    "image": FigureKind(
        "A PNG or JPEG picture, the same in every variant. `data` is its file in Base64, and `description` "
        "tells what it shows to those who cannot see it. Both are required.",
        {"description": TextRule(), "data": TextRule()},
    ),
}
