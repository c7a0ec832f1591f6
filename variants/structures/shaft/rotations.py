"""How far the ends of a shaft's segments turn. They are numbered from the wall, as the twists are summed."""

from collections.abc import Iterator, Sequence

from grader.messages import wording
from grader.problem import Z
from variants.structures.algebra import ONE, ZERO, Expression, area_under, named, total
from variants.structures.shaft.arrangement import CUT_SIGN, Segment
from variants.structures.shaft.torques import Torques
from variants.structures.writing import Question, Writing


def rotation_heading(fixed: str) -> str:
    if fixed in ("left", "right"):
        return wording("Rotation relative to the wall")
    return wording("Rotation relative to the left end")


def rotation_questions(fixed: str, segments: int, moduli: Sequence[Expression]) -> Iterator[Question]:
    for n in range(1, segments + (fixed != "both")):
        label = _label(fixed, n, segments)
        yield Question(f"phi{n}", rotation_heading(fixed), label, f"φ_{{{n}}}", "rad", reads=moduli)


def _label(fixed: str, n: int, segments: int) -> str:
    if fixed != "right":
        return wording("At the right end of segment {0}", n)
    if n > 1:
        return wording("At the left end of segment {0}", segments + 1 - n)
    return wording(
        "At the left end of segment {0} "
        "(a segment's twist is the rotation of its right end minus that of its left end)",
        segments,
    )


def write_rotations(writing: Writing, torques: Torques) -> None:
    shaft = torques.shaft
    sign = -1 if shaft.fixed == "right" else 1
    segments = shaft.segments[::sign]

    def rigidity(segment: Segment) -> Expression:
        return (segment.G or ONE) * shaft.section_step("J", segment)

    def area(segment: Segment) -> Expression:
        """Under the diagram of the torque."""
        bulge = CUT_SIGN * (segment.last - segment.first) * segment.length**2 / 12
        return total(torques.at(segment)) * segment.length / 2 + bulge

    def twist(*passed: Segment) -> Expression:
        return total(area(each) / rigidity(each) for each in passed) * sign

    angles = [ZERO]
    for n, segment in enumerate(segments[: -1 if shaft.fixed == "both" else None], 1):
        start, end = (each * segment.length * sign / rigidity(segment) for each in torques.at(segment))
        is_near_far_wall = shaft.fixed == "both" and 2 * n >= len(segments)
        if segment.is_loaded:
            writing.explain(wording("A segment twists by the area of its torque diagram over $GJ$."))
        angles.append(
            writing.answer(
                f"phi{n}",
                angles[-1] + twist(segment),
                label=_label(shaft.fixed, n, len(segments)),
                routes=[twist(*segments[:n]), *[-twist(*segments[n:])] * is_near_far_wall],
                mistakes={
                    "twist-not-accumulated": [twist(segment)],
                    "torque-taken-constant": [angles[-1] + each for each in (start, end) if each],
                    "parabola-as-line": [angles[-1] + (start + end) / 2] * (segment.first != segment.last),
                },
            )
        )
    angles = [*angles, ZERO][: len(segments) + 1][::sign]
    pieces = []
    for segment, start, end in zip(shaft.segments, angles, angles[1:], strict=False):
        curve = start + _area_up_to_z(torques, segment) / rigidity(segment) if segment.is_loaded else None
        # Summed with a wrong reaction, the rotation misses the far wall.
        missing = [start + twist(segment)] if shaft.fixed == "both" and not end else None
        pieces.append({"from": start, "to": end, "curve": curve, "to_routes": missing})
    writing.diagrams["phi"] = {"pieces": pieces}


def _area_up_to_z(torques: Torques, segment: Segment) -> Expression:
    x, rise = named(Z) - segment.left, (segment.last - segment.first) / segment.length
    return area_under(torques.at(segment), -CUT_SIGN * rise, segment.length, x)
