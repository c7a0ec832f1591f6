"""Problem files made of a structure alone, from a model in SI: every number becomes a given."""

import json

from grader.answers.note import NoteKind
from grader.formulas.checking import sort_of
from grader.formulas.functions import FUNCTIONS
from grader.formulas.sorts import expect, sort_in
from grader.formulas.tree import Call, walk
from grader.marking import mark
from grader.reading.answers import read_sheet
from grader.solving import Variant
from grader.units import parse_unit
from variants.problem_files.loading import load_problem
from variants.simulated_students import typed_sheet

LENGTHS = ("length", "at", "start", "end", "hinges", "gap", "width", "height", "d", "x", "y")
UNITS = {
    **dict.fromkeys(LENGTHS, "m"),
    **{"forces": "N", "couples": "N*m", "torques": "N*m", "from": "N/m", "to": "N/m", "stiffness": "N*m^2"},
    **{"area": "m^2", "E": "Pa", "G": "Pa", "alpha": "1/K", "heating": "K"},
}


def posed(structure, model, more="", units=UNITS, **variant):
    """`more` is appended to the file. Texts in the model stay as they are."""
    givens, values = [], {}

    def unit_key(table, name):
        return table if name == "value" else f"{table}.{name}" if f"{table}.{name}" in units else name

    def written(value, key):
        if isinstance(value, dict):
            pairs = (f"{name} = {written(each, unit_key(key, name))}" for name, each in value.items())
            return "{ " + ", ".join(pairs) + " }"
        if isinstance(value, list):
            return "[" + ", ".join(written(each, key) for each in value) + "]"
        if isinstance(value, str | bool):
            return json.dumps(value)
        values[name := f"g{len(values)}"] = float(value)
        givens.append(f'{name} = {{ unit = "{units[key]}" }}')
        return f'"{name}"'

    lines = [f"{key} = {written(value, key)}" for key, value in model.items()]
    text = "\n".join(["format = 1", "[givens]", *givens, f"[{structure}]", *lines, more])
    return Variant(load_problem(text, "posed.toml"), "1", values, **variant)


def require_dimensions(layout):
    """Loading trusts what a structure writes. This checks it as it would a file's own formulas."""
    sorts = {id: sort_in(each.unit) for id, each in layout.quantities.items()} | {
        "z": sort_in(parse_unit("m"))
    }
    for step in (each for each in layout.steps.values() if not isinstance(each.kind, NoteKind)):
        for formula in filter(None, (step.formula, *step.routes, step.backwards)):
            if not any(isinstance(x, Call) and FUNCTIONS[x.function].is_internal for x in walk(formula.tree)):
                expect(sort_of(formula.tree, sorts), sort_in(step.unit))


def marks_for(variant, values):
    """Of a sheet with these answers, which are in SI."""
    return mark(variant, read_sheet(variant.layout, typed_sheet(variant.layout, values), "en"))


def lost_steps(marks):
    return [id for id, step in marks.steps.items() if step.points < step.out_of]
