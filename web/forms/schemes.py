"""The forms about a shaft's schemes."""

from collections.abc import Callable, Iterator
from typing import Any

from gradebook.access import NotFound
from grader.conventions import Sense
from grader.messages import Message, Refusal, located
from grader.reading.numbers import read_number
from grader.units import parse_unit
from sheets.translation import _, say
from variants.adapting.schemes import MAX_NUMBER, Schemes, schemes_of
from variants.adapting.shaft_scheme import MAX_SEGMENTS, MIN_SEGMENTS, Multiple, ShaftScheme, Span
from web.edited_problem import Edited, EditorForm
from web.forms.base import Texts, digest
from web.forms.fields import Choice, Line, Number, Whole
from web.forms.problems import SENSE

_FACTOR = Message("Multiplied by")


class _AboutSchemes(EditorForm):
    @property
    def schemes(self) -> Schemes:
        schemes = schemes_of(self.subject.problem)
        if schemes is None:
            raise NotFound
        return schemes


class RemoveSchemesForm(_AboutSchemes):
    remove = Line()

    def facts(self) -> dict[str, str]:
        return super().facts() | {
            _("Schemes"): digest(repr((self.schemes.by_number, sorted(self.schemes.own))))
        }

    @property
    def removed(self) -> list[int]:
        wanted, schemes = self.remove.value, self.schemes
        numbers = [
            number
            for number in schemes.by_number
            if wanted == str(number) or (wanted == "built-in" and number not in schemes.own)
        ]
        if not numbers:
            raise Refusal(Message("Choose one from the list."))
        return numbers


class SchemeForm(_AboutSchemes):
    number = Whole(Message("Scheme number"), low=1, high=MAX_NUMBER)
    count = Choice(
        Message("Number of segments"),
        options={count: str(count) for count in range(MIN_SEGMENTS, MAX_SEGMENTS + 1)},
        required=True,
    )
    fixed = Choice(
        Message("Fixed end"), options={"left": Message("left"), "right": Message("right")}, required=True
    )
    action = Line()

    def __init__(self, read: Callable[[], Edited], opened: int) -> None:
        self._opened = opened
        super().__init__(read)

    def more_fields(self) -> Iterator[tuple[str, Any]]:
        lengths = {id: id for id in self.schemes.lengths}
        torques = {"": _("none")} | {id: id for id in self.schemes.torques}
        positive, negative = self._turns()
        for number in range(1, MAX_SEGMENTS + 1):
            segment = Message("Segment {number}", number=number)
            length, torque = Message("Length"), Message("Applied torque")
            yield f"length-{number}", Choice(length.at(segment), options=lengths, required=True)
            yield f"length-{number}-factor", Line(_FACTOR.at(length).at(segment))
            yield f"torque-{number}", Choice(torque.at(segment), options=torques)
            yield f"torque-{number}-factor", Line(_FACTOR.at(torque).at(segment))
            turns = {"+": f"{positive} (+)", "-": f"{negative} (−)"}
            yield f"direction-{number}", Choice(Message("Direction").at(segment), options=turns)

    def _turns(self) -> list[str]:
        """The positive one first."""
        turns = [_("counterclockwise"), _("clockwise")]
        return turns if self.subject.signs.sense is Sense.COUNTERCLOCKWISE else turns[::-1]

    @property
    def opened_scheme(self) -> ShaftScheme:
        """A new one starts as a copy of the first."""
        known = self.schemes.by_number
        return known.get(self._opened) or next(iter(known.values()))

    def initial(self) -> Texts:
        return {"number": str(self._opened), **self._texts()}

    def stored(self) -> Texts:
        return self._texts() if self._opened in self.schemes.by_number else {}

    def facts(self) -> dict[str, str]:
        schemes = self.schemes
        kind = _("Own figure") if self._opened in schemes.own else _("Built-in")
        return super().facts() | {
            _("Scheme {scheme}", scheme=self._opened): kind if self._opened in schemes.by_number else "",
            say(SENSE): self._turns()[0],
        }

    def _texts(self) -> dict[str, str]:
        """Also for the segments that are not there yet."""
        scheme, spare = self.opened_scheme, Span(Multiple(self.schemes.lengths[0]), None)
        texts = {"count": str(len(scheme.spans)), "fixed": scheme.fixed}
        for number, span in enumerate((*scheme.spans, *[spare] * MAX_SEGMENTS)[:MAX_SEGMENTS], 1):
            torque = span.torque or Multiple("")
            texts |= {
                f"length-{number}": span.length.given,
                f"length-{number}-factor": Number.text(span.length.factor),
                f"torque-{number}": torque.given,
                f"torque-{number}-factor": Number.text(abs(torque.factor)),
                f"direction-{number}": "-" if torque.factor < 0 else "+",
            }
        return texts

    def sketched(self) -> ShaftScheme:
        """What is typed, whatever is stored now: drawing it changes nothing."""
        self._fill(self._typed())
        self._require_valid()
        return self.scheme

    @property
    def scheme(self) -> ShaftScheme:
        spans = []
        for number in range(1, self.count.value + 1):
            sign = -1 if self[f"direction-{number}"].data == "-" else 1
            torque = self._multiple(f"torque-{number}", sign) if self[f"torque-{number}"].data else None
            spans.append(Span(self._multiple(f"length-{number}"), torque))
        return ShaftScheme(self.fixed.value, tuple(spans))

    def _multiple(self, name: str, sign: int = 1) -> Multiple:
        """Read only here, so that a segment that is hidden cannot be at fault."""
        field = self[f"{name}-factor"]
        with located(field.label.text):
            factor = read_number(field.data.strip() or "1", parse_unit(""), self._language)
            if factor <= 0:
                raise Refusal(Message("{value} must be greater than {limit}.", value=factor, limit=0))
        return Multiple(self[name].data, sign * factor)
