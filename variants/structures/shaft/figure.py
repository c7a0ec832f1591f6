"""The statement's figure of a shaft. It shows no size and no load that the student must find."""

import re
from collections.abc import Sequence

from grader.messages import wording
from variants.problem_files.quantities import symbol_for
from variants.structures.algebra import ZERO, Expression
from variants.structures.shaft.arrangement import Arrangement
from variants.structures.shaft.cross_sections import CrossSection
from variants.structures.structure import Row, Structure

_NOMINAL = "'50 mm'"  # stands for a size that is to be found
_NOMINAL_BORE = 0.6
_POWER_SIGNS = wording("A pulley's torque is positive where power enters the shaft.")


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
        if key == "distributed":
            ends = {"start": positions[ranks[0]], "end": positions[ranks[1]]}
            drawn[key].append(structure.drawn_load(row, "kN*m/m", "from", "to") | ends)
        elif "power" not in row:  # a pulley shows its power, or else its torque
            torque = row if key == "torques" else {"value": row["torque"], "text": ""}
            drawn["torques"].append(
                structure.drawn_load(torque, "kN*m", "value") | {"at": positions[ranks[0]]}
            )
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
        "caption": _POWER_SIGNS if "speed" in structure.settings else "",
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
    """Such as Ø2·d, with a given as its value."""

    def written(match: re.Match[str]) -> str:
        name, around = match[0], structure.surroundings
        if name in around.givens:
            return f"{{{name}.value}}"
        return f"${around.symbols.get(name, symbol_for(name))}$" if name in size.names else name

    return "Ø" + re.sub(r"[A-Za-z]\w*", written, str(size)).replace(" * ", "·").replace("'", "")


def _pulley(structure: Structure, row: Row) -> dict[str, object]:
    return {"at": row["at"], **structure.drawn_load(row, "kW", "power")}
