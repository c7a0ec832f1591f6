"""A shaft's reactions: from equilibrium and, between two walls, from the condition that the freed end does not turn."""

from collections.abc import Callable, Sequence

from grader.messages import wording
from variants.structures.algebra import ONE, ZERO, Expression, named, total
from variants.structures.shaft.arrangement import CUT_SIGN, Arrangement, Segment, sum_of
from variants.structures.writing import Writing

_METRE = named("'1 m'")


def write_resultants(writing: Writing, shaft: Arrangement) -> None:
    writing.explain(wording("A resultant is the area under the graph of the intensity."))
    for segment in (each for each in shaft.segments if each.is_loaded):
        n, both = segment.number, segment.first + segment.last
        is_triangle = not (segment.first and segment.last)
        writing.shown(
            segment.resultant_id,
            f"R_{{{n}}}",
            "kN*m",
            both * segment.length / 2,
            label=wording("Resultant of the distributed torque on segment {0}", n),
            mistakes={
                "triangle-as-rectangle": [both * segment.length] if is_triangle else [],
                "intensity-for-torque": [both * _METRE / 2],
            },
        )
    writing.explain("")


def write_reaction(writing: Writing, shaft: Arrangement, first: Expression) -> None:
    """Of the only wall. A student who works from the right may find a left one from `first`, the torque beside it."""
    from_diagram = -CUT_SIGN * first - sum_of(each for each in shaft.applied if not each.rank)
    writing.explain(wording("The whole shaft is in equilibrium."))
    writing.answer(
        "M_R",
        -sum_of(shaft.applied),
        balance=named("M_R") + sum_of(shaft.applied),
        backwards=from_diagram if shaft.fixed == "left" and not shaft.from_free_end else None,
        mistakes={"directions-ignored": [-total(each.value.magnitude for each in shaft.applied)]},
    )


def write_both_reactions(writing: Writing, shaft: Arrangement) -> None:
    segments = shaft.segments
    is_stepped, is_mixed = "" not in shaft.section_numbers.values(), len({x.G for x in segments}) > 1

    def by_section(segment: Segment) -> Expression:
        return segment.length / shaft.section_step("J", segment) if is_stepped else segment.length

    def flexibility(segment: Segment) -> Expression:
        """Without the factors that cancel."""
        if f"f{segment.number}" not in writing.questions:
            return by_section(segment) / (segment.G if segment.G and is_mixed else ONE)
        return writing.answer(
            f"f{segment.number}", segment.length / ((segment.G or ONE) * shaft.section_step("J", segment))
        )

    def share(of: Callable[[Segment], Expression]) -> Expression:
        each = [of(segment) for segment in segments]
        return -_twist(shaft, each, is_left_held=True) / total(each)

    writing.explain(wording("A segment's flexibility is its twist under a unit torque."))
    flexibilities = [flexibility(each) for each in segments]
    twist, whole = _twist(shaft, flexibilities, is_left_held=True), total(flexibilities)
    left_share = -_twist(shaft, flexibilities, is_left_held=False) / whole
    if is_stepped or is_mixed:
        writing.explain(
            wording(
                "With the right end freed, each torque twists only the segments to its left. "
                "All the twists sum to zero at that end."
            )
        )
    else:
        writing.explain(
            wording(
                "With the right end freed, each torque twists only the segments to its left. "
                "All the twists sum to zero at that end. The common $GJ$ cancels."
            )
        )
    right = writing.answer(
        "M_B",
        -twist / whole,
        balance=twist + named("M_B") * whole,
        mistakes={
            "shared-equally": [-sum_of(shaft.applied) / 2],
            "far-wall": [left_share],
            "rigidity-ignored": [
                *[share(lambda each: each.length)] * (is_stepped or is_mixed),
                *[share(by_section)] * (is_stepped and is_mixed),
            ],
        },
    )
    writing.explain(wording("The whole shaft is in equilibrium."))
    writing.answer("M_A", -(sum_of(shaft.applied) + right), routes=[left_share], balance=sum_of(shaft.loads))


def _twist(shaft: Arrangement, flexibilities: Sequence[Expression], is_left_held: bool) -> Expression:
    """How far the applied torques turn the end that is freed."""
    twist = ZERO
    for load in shaft.applied:
        index = int(load.rank)
        if load.is_concentrated:
            twist += load.value * total(flexibilities[:index] if is_left_held else flexibilities[index:])
            continue
        segment, own = shaft.segments[index], flexibilities[index]
        between = total(flexibilities[:index] if is_left_held else flexibilities[index + 1 :])
        near, far = (segment.first, segment.last)[:: 1 if is_left_held else -1]
        if near == far or not (near and far):
            # A rectangle's or a triangle's resultant acts at its centroid.
            twist += load.value * (between + (own / 2 if near == far else own * (2 if far else 1) / 3))
        else:
            twist += load.value * between + (near + 2 * far) * segment.length * own / 6
    return twist
