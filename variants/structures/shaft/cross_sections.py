"""A round cross-section, and the steps for its polar moment and modulus."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from grader.messages import wording
from variants.structures.algebra import ZERO, Expression, call
from variants.structures.writing import Question, Writing

_UNITS = {"J": "cm^4", "W": "cm^3"}
_FUNCTIONS = {"J": "moment", "W": "modulus"}


@dataclass(frozen=True)
class CrossSection:
    d: Expression = ZERO  # zero where the file gives none
    bore: Expression = ZERO
    d_end: Expression = ZERO

    def part(self, start: Expression, end: Expression) -> "CrossSection":
        """Between two fractions of its segment's length."""
        if not self.d_end:
            return self
        rise = self.d_end - self.d
        return CrossSection(self.d + rise * start, self.bore, self.d + rise * end)


def _label(stem: str, numbers: Sequence[object]) -> str:
    """Without numbers, it is that of the whole shaft."""
    listed = ", ".join(map(str, numbers))
    labels = {
        "J": (
            wording("Polar moment"),
            wording("Polar moment of segment {0}", listed),
            wording("Polar moment of segments {0}", listed),
        ),
        "W": (
            wording("Polar section modulus"),
            wording("Polar section modulus of segment {0}", listed),
            wording("Polar section modulus of segments {0}", listed),
        ),
    }
    return labels[stem][min(len(numbers), 2)]


def section_question(stem: str, number: str, heading: str, sizes: Sequence[Expression]) -> Question:
    label, symbol = _label(stem, [number] if number else []), f"{stem}_{{{number}}}" if number else stem
    return Question(stem + number, heading, label, symbol, _UNITS[stem], points=0, reads=sizes)


def write_sections(
    writing: Writing, stem: str, numbers: Mapping[CrossSection, str], by_segment: Sequence[CrossSection]
) -> None:
    solid, hollow = (f"{kind}_{_FUNCTIONS[stem]}" for kind in ("polar", "tube"))
    for section, number in numbers.items():
        d, bore, end = section.d, section.bore, section.d_end
        label = _label(stem, [n for n, each in enumerate(by_segment, 1) if number and each == section])
        formula, mistakes = call(solid, d), {}
        if bore:
            mistakes["bore-ignored"] = [formula]
            mistakes["moduli-subtracted"] = [formula - call(solid, bore)] if stem == "W" else []
            formula = call(hollow, d, bore)
        elif end:
            writing.explain(wording("A cone twists as much as a cylinder with this polar moment."))
            formula = formula * 3 * end**3 / (d * (d**2 + d * end + end**2))
        writing.answer(stem + number, formula, label=label, mistakes=mistakes)
