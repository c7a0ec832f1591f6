"""Round cross-sections."""

from variants.problem_files.figure_kinds.rules import FigureKind, Measure

KINDS = {
    "stress-section": FigureKind(
        "The diagram τ(ρ) on a round section. The sign of `torque` gives the arrows their sense.",
        {"d": Measure("m"), "tau": Measure("Pa"), "torque": Measure("N*m")},
    ),
}
