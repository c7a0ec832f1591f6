"""The figures that a problem file may ask for, and the settings of each."""

from variants.problem_files.figure_kinds import joints, round_sections, sections, shafts, springs
from variants.problem_files.figure_kinds.rules import FigureKind, TextRule

FIGURE_KINDS = {
    **shafts.KINDS,
    **round_sections.KINDS,
    **sections.KINDS,
    **springs.KINDS,
    **joints.KINDS,
    "image": FigureKind(
        "A PNG or JPEG picture, the same in every variant. `data` is its file in Base64, and `description` "
        "tells what it shows to those who cannot see it. Both are required.",
        {"description": TextRule(), "data": TextRule()},
    ),
}
