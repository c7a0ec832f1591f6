"""The fields in which an instructor describes a shaft's scheme. The page shows them without knowing what they mean."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from grader.messages import Message
from grader.topics import TopicSettings
from grader.topics.torsion import POSITIVE_SENSE
from variants.adapting.schemes import MAX_SEGMENTS, MIN_SEGMENTS, Multiple, Schemes, ShaftScheme, Span


@dataclass(frozen=True)
class SchemeField:
    name: str
    label: Message
    options: Mapping[str, Message | str] | None = None  # without them, it takes a positive number
    required: bool = False
    qualifies: Message | None = None  # the label of the field that it belongs to


@dataclass(frozen=True)
class SchemeEditor:
    schemes: Schemes
    signs: TopicSettings

    hint = Message(
        "Segments are numbered from the left. A segment's torque acts at its end that is farther from the wall, "
        "and its direction is as seen from the right. Each name is a column of your table; the figure shows "
        "sample values."
    )
    head = (
        SchemeField(
            "count",
            Message("Number of segments"),
            {str(count): str(count) for count in range(MIN_SEGMENTS, MAX_SEGMENTS + 1)},
            required=True,
        ),
        SchemeField(
            "fixed", Message("Fixed end"), {"left": Message("left"), "right": Message("right")}, required=True
        ),
    )

    @property
    def segments(self) -> dict[int, list[SchemeField]]:
        """By number. Those past `count` are not read."""
        length, torque, factor = Message("Length"), Message("Applied torque"), Message("Multiplied by")
        lengths, torques = ({id: id for id in ids} for ids in (self.schemes.lengths, self.schemes.torques))
        turns = {
            key: Message("{place} ({detail})", place=turn, detail=sign)
            for key, sign, turn in zip("+-", "+−", self._turns, strict=True)
        }
        return {
            number: [
                SchemeField(f"length-{number}", length, lengths, required=True),
                SchemeField(f"length-{number}-factor", factor, qualifies=length),
                SchemeField(f"torque-{number}", torque, {"": Message("none"), **torques}),
                SchemeField(f"torque-{number}-factor", factor, qualifies=torque),
                SchemeField(f"direction-{number}", Message("Direction"), turns),
            ]
            for number in range(1, MAX_SEGMENTS + 1)
        }

    @property
    def facts(self) -> dict[Message, Message]:
        """The settings that the fields' meaning rests on."""
        return {POSITIVE_SENSE.label: self._turns[0]}

    @property
    def _turns(self) -> list[Message]:
        """The positive one first."""
        return [Message("counterclockwise"), Message("clockwise")][:: self.signs.option(POSITIVE_SENSE).sign]

    def values_of(self, scheme: ShaftScheme) -> dict[str, str | float]:
        """By field, also for the segments that are not there yet."""
        spare = Span(Multiple(self.schemes.lengths[0]), None)
        values: dict[str, str | float] = {"count": str(len(scheme.spans)), "fixed": scheme.fixed}
        for number, span in enumerate((*scheme.spans, *[spare] * MAX_SEGMENTS)[:MAX_SEGMENTS], 1):
            torque = span.torque or Multiple("")
            values |= {
                f"length-{number}": span.length.given,
                f"length-{number}-factor": span.length.factor,
                f"torque-{number}": torque.given,
                f"torque-{number}-factor": abs(torque.factor),
                f"direction-{number}": "-" if torque.factor < 0 else "+",
            }
        return values

    def read(self, chosen: Callable[[str], str], number_in: Callable[[str], float]) -> ShaftScheme:
        def multiple(name: str, sign: int = 1) -> Multiple:
            return Multiple(chosen(name), sign * number_in(f"{name}-factor"))

        spans = []
        for number in range(1, int(chosen("count")) + 1):
            sign = -1 if chosen(f"direction-{number}") == "-" else 1
            torque = multiple(f"torque-{number}", sign) if chosen(f"torque-{number}") else None
            spans.append(Span(multiple(f"length-{number}"), torque))
        return ShaftScheme(chosen("fixed"), tuple(spans))
