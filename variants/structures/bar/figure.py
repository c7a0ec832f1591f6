"""The settings of a bar's figure. It shows only givens: what the student must find has just its symbol."""

from collections.abc import Sequence

from grader.messages import wording
from variants.structures.algebra import ONE, Expression, named
from variants.structures.bar.arrangement import WEIGHT, Arrangement
from variants.structures.structure import Row, Structure

_CAPTIONS = {
    "right": wording(
        "The bar is vertical, but is drawn on its side. Its top is on the left, and gravity acts to the right."
    ),
    "left": wording(
        "The bar is vertical, but is drawn on its side. Its top is on the right, and gravity acts to the left."
    ),
}


def bar_figure(
    structure: Structure, bar: Arrangement, parts: Sequence[Row], loads: Sequence[Row]
) -> dict[str, object]:
    positions, gravity = bar.loading.positions, structure.settings["gravity"]
    forces = [
        structure.drawn_load(loads[each.load], "kN", "value") | {"at": str(each.at)}
        for each in bar.loading.actions
        if each.load is not None
    ]
    distributed = [
        structure.drawn_load({**loads[each.load], "from": each.first, "to": each.last}, "kN/m", "from", "to")
        | {"start": str(positions[each.start]), "end": str(positions[each.end])}
        for each in bar.loading.spreads
        if each.load != WEIGHT
    ]
    has_weight = any(row["unit_weight"] for row in parts)
    return {
        "kind": "bar",
        "fixed": bar.fixed,
        "gap": bar.gap,
        "segments": [{"length": each.length} for each in bar.segments],
        "parts": [_part(structure, row, parts) for row in parts],
        "forces": forces,
        "distributed": distributed,
        **({"gravity": gravity, "caption": _CAPTIONS[gravity]} if has_weight else {}),
    }


def _part(structure: Structure, row: Row, parts: Sequence[Row]) -> dict[str, object]:
    """A property of the material is written only where the parts differ in it, and no text names the material."""
    part = {"length": row["length"], "text": row["text"], **_area(structure, row["area"])}
    for key in ("E", "alpha", "unit_weight"):
        differs = len({each[key] for each in parts if key in each}) > 1
        if differs and key in row and not row["text"] and structure.is_given(row[key]):
            part[key] = row[key]
    if row["heating"] and structure.is_given(row["heating"]):
        part["heating"] = row["heating"]
    elif row["heating"]:
        part["heating_text"] = _symbols(structure, row["heating"])
    return part


def _area(structure: Structure, area: Expression) -> dict[str, object]:
    names = sorted(area.names - {"pi"})
    factor = area / named(names[0]) if len(names) == 1 else area
    is_multiple = factor.terms.keys() == ONE.terms.keys()
    if not structure.is_given(area):
        return {"factor": factor if is_multiple else None, "area_text": _symbols(structure, area)}
    # An area that takes working out, as from a diameter, is labelled with what it comes from.
    return {"area": area, "area_text": "" if is_multiple else ", ".join(f"{{{x}}}" for x in names[:4])}


def _symbols(structure: Structure, measure: Expression) -> str:
    symbols = structure.surroundings.symbols
    return ", ".join(f"${symbols[name]}$" for name in sorted(measure.names) if symbols.get(name)) or "?"
