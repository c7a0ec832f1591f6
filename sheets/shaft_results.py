"""A solved shaft's numbers: in SI for scripts, and in tables for people."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from grader.mechanics.shafts.design import DesignCheck
from grader.mechanics.shafts.solution import Along, SolvedShaft, at_ends
from sheets.translation import _, format_number

Table = list[list[str]]
DIGITS = 6
# What is smaller than this share of a diagram's largest ordinate is rounding, and shows as zero.
NOISE = 1e-9


class Scale(NamedTuple):
    name: str
    symbol: str
    unit: str
    unit_in_si: float
    largest: float  # in SI

    def cleaned(self, value: float) -> float:
        return 0.0 if abs(value) <= NOISE * self.largest else value

    def text(self, value: float) -> str:
        return format_number(self.cleaned(value) / self.unit_in_si, DIGITS)


def scale_of(solved: SolvedShaft, along: Along) -> Scale:
    largest = abs(solved.extreme(along).value)
    torque_unit = (_("kN·m"), 1e3) if largest >= 1e4 else (_("N·m"), 1.0)
    return {
        Along.TORQUE: Scale(_("Torque"), "T", *torque_unit, largest),
        Along.STRESS: Scale(_("Shear stress"), "τ", _("MPa"), 1e6, largest),
        Along.TWIST_RATE: Scale(_("Twist rate"), "θ", _("rad/m"), 1.0, largest),
        Along.ROTATION: Scale(_("Rotation"), "φ", _("rad"), 1.0, largest),
    }[along]


def as_data(solved: SolvedShaft, check: DesignCheck | None, places: Sequence[float]) -> dict[str, object]:
    return {
        "reaction_left": solved.reaction_left,
        "reaction_right": solved.reaction_right,
        "tau_max": solved.tau_max,
        "twist_end_to_end": solved.twist_end_to_end,
        "strain_energy": solved.strain_energy,
        "extremes": {along.value: solved.extreme(along)._asdict() for along in Along},
        "segments": [_segment_data(solved, index) for index in range(len(solved.shaft.segments))],
        "spans": [
            {
                "start": span[0].piece.start,
                "end": span[-1].piece.end,
                **{along.value: [end.value for end in at_ends(along, span)] for along in Along},
            }
            for span in solved.spans
        ],
        "points": [
            {"at": z, **{along.value: _either_side(solved, along, z) for along in Along}} for z in places
        ],
        "restraints": [
            {
                "at": state.restraint.at,
                "reaction": state.reaction,
                "rotation": state.rotation,
                "strain_energy": state.strain_energy,
            }
            for state in solved.restraints
        ],
        "check": check
        and {
            "passes": check.passes,
            "utilisation": {along.value: share for along, share in check.utilisation.items()},
            "load_factor": check.load_factor,
            "size_factor": check.size_factor,
        },
    }


def _either_side(solved: SolvedShaft, along: Along, z: float) -> list[float]:
    return [solved.at(along, z, "left"), solved.at(along, z, "right")]


def _segment_data(solved: SolvedShaft, index: int) -> dict[str, object]:
    pieces = solved.pieces_of(index)
    return {
        "start": solved.shaft.joints[index],
        "end": solved.shaft.joints[index + 1],
        "tau_max": abs(solved.extreme(Along.STRESS, index).value),
        "twist": math.fsum(piece.twist for piece in pieces),
        "strain_energy": math.fsum(piece.strain_energy for piece in pieces),
        "parts": [{"tau_max": stress, "share": share} for stress, share in _parts(solved, index)],
    }


def _parts(solved: SolvedShaft, index: int) -> list[tuple[float, float | None]]:
    """Each wall's, strip's or layer's largest stress, and its share of the torque."""
    response = solved.shaft.segments[index].response()
    if len(response.stresses) == 1:
        return []
    torque = abs(solved.extreme(Along.TORQUE, index).value)
    shares = response.shares or [None] * len(response.stresses)
    return [(torque * stress, share) for stress, share in zip(response.stresses, shares, strict=True)]


def as_tables(solved: SolvedShaft, check: DesignCheck | None, places: Sequence[float]) -> list[Table]:
    """Each table's first row is its heading."""
    scales = {along: scale_of(solved, along) for along in Along}
    heading = [_("z, m"), *(f"{scale.symbol}, {scale.unit}" for scale in scales.values())]

    def row(zs: Sequence[float], values: Sequence[Sequence[float]]) -> list[str]:
        cells = [[_number(z) for z in zs]]
        cells += [[scale.text(x) for x in ends] for scale, ends in zip(scales.values(), values, strict=True)]
        return [" … ".join(dict.fromkeys(cell)) for cell in cells]

    spans = [
        row(
            (span[0].piece.start, span[-1].piece.end),
            [[end.value for end in at_ends(along, span)] for along in Along],
        )
        for span in solved.spans
    ]
    points = [row([z], [_either_side(solved, along, z) for along in Along]) for z in places]
    parts = [
        [
            str(index + 1),
            str(part),
            scales[Along.STRESS].text(stress),
            _number(100 * share) if share else "",
        ]
        for index in range(len(solved.shaft.segments))
        for part, (stress, share) in enumerate(_parts(solved, index), 1)
    ]
    tables = [
        [[_("Result"), _("Value"), _("Unit"), _("At z, m")], *_summary(solved, scales)],
        [heading, *spans],
        [[_("Segment"), _("Part"), _("Largest τ, MPa"), _("Share of T, %")], *parts],
        [heading, *points],
        [[_("Check"), _("Value")], *(_verdicts(check, scales) if check else ())],
    ]
    return [table for table in tables if len(table) > 1]


def _number(value: float) -> str:
    return format_number(value, DIGITS)


def _summary(solved: SolvedShaft, scales: dict[Along, Scale]) -> Iterator[list[str]]:
    torque, rotation, shaft = scales[Along.TORQUE], scales[Along.ROTATION], solved.shaft
    for name, reaction, z in (
        (_("Left reaction"), solved.reaction_left, 0.0),
        (_("Right reaction"), solved.reaction_right, shaft.length),
        *((_("Restraint's reaction"), state.reaction, state.restraint.at) for state in solved.restraints),
    ):
        yield [name, torque.text(reaction), torque.unit, _number(z)]
    names = (_("Largest torque"), _("Largest shear stress"), _("Largest twist rate"), _("Largest rotation"))
    for name, (along, scale) in zip(names, scales.items(), strict=True):
        at, value = solved.extreme(along)
        yield [f"{name} |{scale.symbol}|", scale.text(abs(value)), scale.unit, _number(at)]
    yield [_("Twist, end to end"), rotation.text(solved.twist_end_to_end), rotation.unit, ""]
    yield [_("Strain energy"), _number(solved.strain_energy), _("J"), ""]


def _verdicts(check: DesignCheck, scales: dict[Along, Scale]) -> Iterator[list[str]]:
    for along, share in check.utilisation.items():
        yield [_("Largest {symbol} over its limit", symbol=scales[along].symbol), _number(share)]
    yield [_("Within the limits"), _("yes") if check.passes else _("no")]
    if check.load_factor is not None:
        yield [_("Allowable load over the given load"), _number(check.load_factor)]
    if check.size_factor is not None:
        yield [_("Required section size over the given size"), _number(check.size_factor)]
