"""The shear stress at a shaft's surface, for each ordinate of the torque."""

from collections.abc import Iterator

from grader.messages import wording
from variants.structures.algebra import ZERO, Expression, largest_magnitude, named
from variants.structures.shaft.arrangement import Segment
from variants.structures.shaft.torques import END, EXTREMUM, START, Torques, ordinate_questions
from variants.structures.writing import Question, Writing

STRESS = wording("Shear stress")


def stress_questions(segments: int, curvature: int) -> Iterator[Question]:
    for n in range(1, segments + 1):
        labels = {
            "": wording("Surface stress in segment {0}", n),
            START: wording("Surface stress at the left end of segment {0}", n),
            END: wording("Surface stress at the right end of segment {0}", n),
            EXTREMUM: wording("Surface stress at the extremum inside segment {0}", n),
        }
        yield from ordinate_questions("tau", n, labels, STRESS, "MPa", curvature)
    yield Question("tau_max", STRESS, wording("Largest stress, as a magnitude"), "τ_{max}", "MPa")


def write_stresses(writing: Writing, torques: Torques) -> None:
    shaft = torques.shaft
    known: dict[Expression, Expression] = {ZERO: ZERO}  # the first step with each formula

    def stress(segment: Segment, suffix: str, torque: Expression) -> Expression:
        id, formula = f"tau{segment.number}{suffix}", torque / shaft.section_step("W", segment)
        if suffix and formula in known:
            writing.repeat(id, known[formula])
            return known[formula]
        moment = shaft.section_step("J", segment)
        routes = [torque * segment.section.d / moment / 2] if str(moment) in writing.steps else []
        return known.setdefault(formula, writing.answer(id, formula, routes=routes))

    ends: list[Expression] = []
    peaks, pieces = [], []
    for segment in shaft.segments:
        if segment.is_loaded:
            start, end = map(stress, (segment, segment), (START, END), torques.at(segment))
        else:
            start = end = stress(segment, "", torques.at(segment)[0])
        if segment.has_extremum:
            peaks.append(stress(segment, EXTREMUM, named(f"T{segment.number}{EXTREMUM}")))
        curve = torques.curve(segment)
        pieces.append({"from": start, "to": end, "curve": curve and curve / shaft.section_step("W", segment)})
        ends += (start, end)
    formulas = [largest_magnitude([*ends, *peaks])]
    if len(shaft.section_numbers) == 1:
        formulas.insert(shaft.fixed == "both", named("T_max") / named("W"))
    else:
        writing.explain(
            wording("In a stepped shaft the largest stress need not be where the torque is largest.")
        )
    mistakes = {"extremum-missed": [largest_magnitude(ends)] if peaks else []}
    writing.answer("tau_max", formulas[0], routes=formulas, mistakes=mistakes)
    writing.diagrams["tau"] = {"pieces": pieces, "extrema": peaks}
