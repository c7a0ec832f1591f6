"""The statement's figure of a shaft. It shows no size and no load that the student must find."""

import re
from collections.abc import Sequence

from variants.structures.algebra import ZERO, Expression
from variants.structures.shaft.arrangement import Arrangement
from variants.structures.shaft.cross_sections import CrossSection
from variants.structures.structure import Row, Structure

_NOMINAL = "'50 mm'"  # stands for a size that is to be found
_NOMINAL_BORE = 0.6


def figure_of(
    structure: Structure,
    shaft: Arrangement,
    rows: Sequence[Row],
    loads: Sequence[tuple[str, Row, Sequence[int]]],
    sections: Sequence[Row],
) -> dict[str, object]:
    """`rows` has the file's entry for each segment, and each load comes with the ranks of its places."""
    positions = [ZERO, *(each.right for each in shaft.segments)]
    drawn: dict[str, list[object]] = {"torques": [], "distributed": []}
    for key, row, ranks in loads:
        if key in drawn:
            load = structure.drawn_load(row, "kN*m" if key == "torques" else "kN*m/m", "value", "from", "to")
            places = zip(("at",) if key == "torques" else ("start", "end"), ranks, strict=True)
            drawn[key].append(load | {name: positions[rank] for name, rank in places})
    segments = [
        {"length": segment.length, "text": row["text"], **_sizes(structure, segment.section, row)}
        for segment, row in zip(shaft.segments, rows, strict=True)
    ]
    if len(shaft.section_numbers) == 1 and all(
        each["unknown_size"] and not each.keys() & {"bore", "d_end"} for each in segments
    ):
        segments = [{key: each[key] for key in ("length", "text")} for each in segments]
    return {
        "kind": "shaft",
        "fixed": shaft.fixed,
        "segments": segments,
        "sections": sections,
        "pulleys": [_pulley(structure, row) for row in structure.settings["pulleys"]],
        "bearings": structure.settings["bearings"],
        **drawn,
    }


def _sizes(structure: Structure, section: CrossSection, row: Row) -> dict[str, object]:
    sizes = {key: size for key, size in vars(section).items() if size}
    unknown = {name for size in sizes.values() for name in size.names} - set(structure.surroundings.givens)
    if not unknown:
        return {**sizes, "unknown_size": row["unknown_size"]}

    def nominal(size: Expression) -> str:
        return re.sub(rf"\b(?:{'|'.join(unknown)})(?:\.\w+)?\b(?! *\()", _NOMINAL, str(size))

    drawn: dict[str, object] = {key: nominal(size) for key, size in sizes.items()}
    if section.bore and section.bore.names & unknown != section.d.names & unknown:
        drawn["bore"] = f"{_NOMINAL_BORE} * ({nominal(section.d)})"
    # The student still needs the sizes that are given, and how the others are related.
    told = (_told(structure, size) for size in sizes.values())
    is_alone = len({each.get("d") for each in structure.settings["segments"]}) == len(sizes) == 1
    return {**drawn, "unknown_size": True, "text": row["text"] or ("" if is_alone else ", ".join(told))}


def _told(structure: Structure, size: Expression) -> str:
    """Such as Ø2d. What is more than a multiple of one name is left to the statement."""
    match = re.fullmatch(r"(?:([\d.]+) \* )?([A-Za-z]\w*)", str(size))
    if not match:
        return "Ø?"
    symbol = structure.surroundings.symbols.get(match[2])
    return (
        f"Ø{match[1] or ''}${symbol}$"
        if symbol
        else f"Ø{f'{match[1]} × ' * bool(match[1])}{{{match[2]}.value}}"
    )


def _pulley(structure: Structure, row: Row) -> dict[str, object]:
    return {"at": row["at"], **structure.drawn_load(row, "kW", "power")}
