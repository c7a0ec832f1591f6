"""Reads the measures that were typed into a sketch. A name that the problem lacks becomes a given."""

import re
from collections.abc import Mapping
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass, field

from grader.formulas.checking import sort_of
from grader.formulas.parsing import parse_formula
from grader.formulas.sorts import Sort, expect, sort_in
from grader.formulas.tree import Node, names_in
from grader.messages import Message, Refusal, excerpt
from grader.units import parse_unit
from variants.problem_files.quantities import check_name
from variants.problem_files.rewriting import Contents
from variants.problem_files.typed import as_formula, as_name
from variants.sketching.line import LENGTH
from variants.sketching.sketcher import COUPLE, FORCE, INTENSITY, Measure, Name, Sketch, Sketcher

_FACTOR = {"above": 0, "range": {"from": 1.2, "to": 2, "step": 0.1}}
_OTHERS = (LENGTH.given, FORCE.given, COUPLE.given, INTENSITY.given, _FACTOR)
_LOAD_LETTERS = {"q": "kN/m", "F": "kN", "P": "kN", "M": "kN*m", "m": "kN*m/m"}
_LIKE_A_PRODUCT = re.compile(r"(?<![A-Za-z_])q\d*[a-z]\d*(?![A-Za-z_])")
_LATIN = str.maketrans("АВСЕНКМОРТХ", "ABCEHKMOPTX")


@dataclass
class Reading:
    givens: Contents = field(default_factory=dict)  # the new ones
    faults: dict[str, Message] = field(default_factory=dict)  # by field


def read_measures(sketcher: Sketcher, sketch: Sketch, sorts: Mapping[str, Sort], language: str) -> Reading:
    """Each that can be read is put into the file's own spelling. `sorts` are those of the problem's names."""
    reading, known = Reading(), dict(sorts)
    # The fewest letters go first: q and 2q say what they are, and qa then rests on them.
    for name, row, key, measure in sorted(sketcher.measures(sketch), key=lambda x: _letters_in(x[1][x[2]])):
        try:
            text = _as_product(row[key].strip(), measure, known, language)
            row[key] = _read(text, measure, known, reading.givens, language)
            if taken := reading.givens.keys() & sketcher.setup.taken:
                known.pop(id := taken.pop())
                del reading.givens[id]
                raise Refusal("“{name}” means something else in this problem. Take another name.", name=id)
        except Refusal as refusal:
            reading.faults[name] = refusal.messages[0]
    for key, index, row, form in sketcher.forms(sketch):
        for column in (column for column, each in form.fields.items() if isinstance(each, Name)):
            row[column] = row[column].strip().translate(_LATIN)
            if not re.fullmatch("[A-Za-z0-9]{1,8}", row[column]):
                reading.faults[f"{key}-{index}-{column}"] = Message(
                    "Up to 8 Latin letters or digits are needed here."
                )
    return reading


def _letters_in(text: str) -> int:
    return sum(map(str.isalpha, text))


def _as_product(text: str, measure: Measure, known: Mapping[str, Sort], language: str) -> str:
    """A booklet writes qa and Fl for products, also in a scheme that has no q or F by itself."""
    unit = measure.given.get("unit", "")
    with suppress(Refusal):
        sorts = {name: sort_in(parse_unit(each)) for name, each in _LOAD_LETTERS.items()} | dict(known)
        product = as_formula(text, sorts, language, unit) if _letters_in(text) > 1 else text
        expect(sort_of(parse_formula(product), sorts), sort_in(parse_unit(unit)))
        return product
    doubtful = [word for word in _LIKE_A_PRODUCT.findall(text) if word not in known]
    if doubtful and not unit.endswith("/m"):
        raise Refusal(
            "“{text}” looks like a product. Write it with its signs and this sketch's lengths, as in q·a².",
            text=doubtful[0],
        )
    return text


def _read(text: str, measure: Measure, known: dict[str, Sort], new: Contents, language: str) -> str:
    if not text:
        if measure.is_optional:
            return ""
        raise Refusal("Fill this in.")
    unit = measure.given.get("unit", "")
    text = as_name(text) if "table" in measure.given else as_formula(text, known, language, unit)
    tree, wanted = parse_formula(text), sort_in(parse_unit(unit))
    unknown = [name for name in dict.fromkeys(names_in(tree)) if name not in known and "." not in name]
    for name in unknown:
        check_name(name)
    cells = {name: wanted for name in names_in(tree) if "." in name}  # loading checks these
    entries = _givens_for(unknown, tree, measure, known | cells)
    sorts = {name: sort_in(parse_unit(entry.get("unit", ""))) for name, entry in entries.items()}
    expect(sort_of(tree, cells | known | sorts), wanted)
    known |= sorts
    new |= deepcopy(entries)
    return text


def _givens_for(names: list[str], tree: Node, measure: Measure, known: Mapping[str, Sort]) -> Contents:
    """Like the measure itself, or else, for one name, in the one usual unit that makes the formula fit."""
    wanted = sort_in(parse_unit(measure.given.get("unit", "")))
    for entry in (measure.given, *(_OTHERS if len(names) == 1 else ())):
        sort = sort_in(parse_unit(entry.get("unit", "")))
        try:
            expect(sort_of(tree, {**known, **dict.fromkeys(names, sort)}), wanted)
        except Refusal:
            continue
        return dict.fromkeys(names, entry)
    if names:
        raise Refusal(
            "The unit of “{name}” cannot be told from this. Use it alone first, or add it to the givens.",
            name=excerpt(names[0]),
        )
    return {}
