"""The figures that a problem file may ask for, and the settings of each."""

from variants.problem_files.figure_kinds import joints, pictures, round_sections, sections, shafts, springs

FIGURE_KINDS = {
    **shafts.KINDS,
    **round_sections.KINDS,
    **sections.KINDS,
    **springs.KINDS,
    **joints.KINDS,
    **pictures.KINDS,
}
