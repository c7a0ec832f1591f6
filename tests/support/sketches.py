"""Sketches made without a browser: by pressing with tools, or as a shaft with a torque on each segment."""

import re
from dataclasses import dataclass

from grader.messages import Refusal
from variants.adapting.schemes import as_problem, in_schemes, remove_schemes
from variants.adapting.sketched import Sketching
from variants.problem_files.loading import trusted_problem
from variants.problem_files.rewriting import written_afresh

BLANK = trusted_problem('format = 1\nid = "problem"\ntitle = "New problem"\n')


def pressed(sketching, presses, typed=None):
    """`presses` is as "pin point-0, roller point-2", and `typed` has texts by the names of their fields."""
    sketch = sketching.stored()
    for press in filter(None, presses.split(",")):
        sketching.read(sketch, "en")
        sketching.sketcher.use(sketch, *press.split())
    for name, text in (typed or {}).items():
        key, index, column = name.split("-")
        sketch[key][int(index)][column] = text
    assert not sketching.read(sketch, "en").faults
    return sketch


def sketched(kind, presses, typed=None):
    sketching = Sketching(BLANK, 1, kind=kind)
    return sketching.saved_as(pressed(sketching, presses, typed), 1)


def with_sketch(problem, number, presses, typed=None):
    sketching = Sketching(problem, number)
    return sketching.saved_as(pressed(sketching, presses, typed), number)


@dataclass(frozen=True)
class Multiple:
    given: str
    factor: float = 1

    def __str__(self):
        return f"{abs(self.factor)} * {self.given}" if abs(self.factor) != 1 else self.given

    @classmethod
    def read(cls, text, sign=1):
        factor, given, divisor = re.fullmatch(r"(?:([\d.]+) \* )?(\w+)(?: / (\d+))?", text).groups()
        return cls(given, sign * float(factor or 1) / float(divisor or 1))


@dataclass(frozen=True)
class Span:
    length: Multiple
    torque: Multiple | None  # at the end that is farther from the wall


@dataclass(frozen=True)
class ShaftScheme:
    fixed: str
    spans: tuple

    @property
    def torques(self):
        return {number: span.torque for number, span in enumerate(self.spans, 1) if span.torque}

    @property
    def givens(self):
        return {each.given for span in self.spans for each in (span.length, span.torque) if each}

    def sketch(self, segment):
        return {
            "segments": [segment | {"length": str(span.length)} for span in self.spans],
            "ends": [{"fixed": self.fixed}],
            "torques": [
                {
                    "at": str(number - (self.fixed == "right")),
                    "value": str(each),
                    "sense": "+-"[each.factor < 0],
                }
                for number, each in self.torques.items()
            ],
            "distributed": [],
        }

    def fields(self, number):
        """As the sketcher's page sends them, for a copy of shaft-design."""
        sketch = self.sketch({"rest": '{"d": "d", "G": "G"}'})
        return {"sketch": "", "action": "save", "number": str(number)} | {
            f"{key}-{index}-{column}": text
            for key, rows in sketch.items()
            for index, row in enumerate(rows)
            for column, text in ({"rest": ""} | row).items()
        }


def with_schemes(problem, changes):
    """Each is added or replaced, or with None removed."""
    changed = problem
    for number, scheme in changes.items():
        if scheme:
            sketching = Sketching(changed, number)
            sketch = scheme.sketch(sketching.stored()["segments"][0])
            assert not sketching.read(sketch, "en").faults
            changed = trusted_problem(written_afresh(sketching.contents_with(sketch, number)))
    contents = in_schemes(changed)
    remove_schemes(contents, [number for number, scheme in changes.items() if not scheme])
    return as_problem(problem, contents)


def shaft_scheme(problem, number):
    """None if it cannot be sketched."""
    try:
        sketch = Sketching(problem, number).stored()
    except Refusal:
        return None
    fixed = sketch["ends"][0]["fixed"]
    torques = {
        int(row["at"]) - (fixed == "left"): Multiple.read(row["value"], int(f"{row['sense']}1"))
        for row in sketch["torques"]
    }
    lengths = [Multiple.read(row["length"]) for row in sketch["segments"]]
    return ShaftScheme(fixed, tuple(Span(each, torques.get(at)) for at, each in enumerate(lengths)))


def press_on(visitor, page, *presses):
    """On the sketcher's page, without scripts. Each is as "pin point-0"."""
    for tool, spot in map(str.split, presses):
        page = visitor.press(page, "Redraw the figure", {"tool": tool, "action": f"press {spot}"})
    return page
