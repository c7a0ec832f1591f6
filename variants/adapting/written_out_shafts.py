"""Courses hold copies of shaft-design with every formula written out. The scheme editor restates them with [shaft]."""

import math
import re
from collections.abc import Iterator
from copy import deepcopy

from grader.messages import Refusal, wording
from grader.problem import SCHEME, Problem
from grader.solving import Variant, solve
from grader.topics import TopicSettings
from variants.problem_files.loading import trusted_problem
from variants.problem_files.rewriting import Contents, contents_of, written_afresh

# Texts of stored shaft problems that no built-in file has. They are listed so that they stay translated.
_TEXTS = (
    wording("At the left end of segment 1"),
    wording("At the left end of segment 2"),
    wording("At the left end of segment 3"),
    wording("At the left end of segment 4"),
    wording("At the left end of segment 5"),
    wording("At the left end of segment 6"),
    wording("At the right end of segment 4"),
    wording("At the right end of segment 5"),
    wording("At the right end of segment 6"),
    wording("Critical segment: {critical.value}."),
    wording("Flexibility of segment 1"),
    wording("Flexibility of segment 2"),
    wording("Flexibility of segment 3"),
    wording("Polar section modulus of segment 3"),
    wording(
        "Rotation against the wall, at the final diameter (a segment's twist is the rotation of its "
        "right end minus that of its left end)"
    ),
    wording("Surface stress in segment 3"),
    wording("Surface stress in segment 4"),
    wording("Surface stress in segment 5"),
    wording("Surface stress in segment 6"),
    wording("Torque in segment 4"),
    wording("Torque in segment 5"),
    wording("Torque in segment 6"),
    wording(
        "With B freed, each torque twists only the segments between it and A. All the twists sum to "
        "zero at B."
    ),
    wording(
        "With B freed, each torque twists only the segments between it and A. All the twists sum to "
        "zero at B. The common $GJ$ cancels."
    ),
)
_WRITTEN = re.compile(r"M_R|(T|tau)(\d|_max)|phi\d|W|J")
_USUAL_LABEL = re.compile(r"(Torque in|Surface stress in|At the (left|right) end of) segment \d")
_DERIVED = ("formula", "balance", "backwards", "may_be_zero")
_MISTAKES = ("directions-ignored", "applied-for-internal", "twist-not-accumulated")
_LARGEST = re.compile(r"largest\(T1(, T\d)+\)")


def restated(problem: Problem) -> Contents | None:
    """None where that would change a key, a diagram or the points, as after an edit by hand."""
    contents = contents_of(problem.source)
    try:
        _restate(contents)
        pairs = zip(_results(problem), _results(trusted_problem(written_afresh(contents))), strict=True)
        is_same = all(
            old.keys() == new.keys() and all(math.isclose(old[id], new[id], abs_tol=1e-15) for id in old)
            for old, new in pairs
        )
    except (KeyError, ValueError, Refusal):
        return None
    return contents if is_same else None


def _restate(contents: Contents) -> None:
    del contents["steps"]["critical"]
    del contents["figures"]["shaft"]["kind"]
    for table in (contents, *contents["schemes"].values()):
        figures, diagrams, steps = (table.get(key, {}) for key in ("figures", "diagrams", "steps"))
        drawn = figures.get("shaft", {})
        if shaft := {key: drawn.pop(key) for key in list(drawn) if key != "caption"}:
            table["shaft"] = deepcopy(shaft) | ({"ask": ["tau", "phi"]} if table is contents else {})
            for segment in table["shaft"].get("segments", ()):
                segment |= {"d": "d", "G": "G"}
        if "torque" in (section := figures.get("section", {})):
            section["torque"] = _LARGEST.sub("T_critical", section["torque"])
            if table is not contents and section["torque"] == contents["figures"]["section"]["torque"]:
                del section["torque"]
        for id in diagrams.keys() & {"T", "tau", "phi"}:
            diagrams[id].pop("pieces", None)
        steps.pop("critical", None)
        for id in [id for id, entry in steps.items() if entry.get("schemes") == []]:
            del steps[id]  # of a segment that no scheme has any more
        steps |= {id: _changes_in(entry) for id, entry in steps.items() if _WRITTEN.fullmatch(id)}
        for key, entries in (("figures", figures), ("diagrams", diagrams), ("steps", steps)):
            table[key] = {id: entry for id, entry in entries.items() if entry.keys() - {"schemes"}}
            if not table[key]:
                del table[key]


def _changes_in(entry: Contents) -> Contents:
    """Without what the structure writes. A second route or another mistake is the instructor's own."""
    mistakes = {id: each for id, each in entry.get("mistakes", {}).items() if id not in _MISTAKES}
    routes = entry["routes"] if len(entry.get("routes", ())) > 1 else []
    return {
        key: value
        for key, value in (entry | {"mistakes": mistakes, "routes": routes}).items()
        if key not in _DERIVED
        and value not in ([], {}, *_TEXTS)
        and not (key == "label" and _USUAL_LABEL.fullmatch(str(value)))
    }


def _results(problem: Problem) -> Iterator[dict[object, float]]:
    """For each scheme, under unrelated givens. The torques are small, so that some standard size is enough."""
    givens = {
        id: given.pool[0] * (2 + math.sin(index**3)) / (100 if re.fullmatch(r"M\d", id) else 2)
        for index, (id, given) in enumerate(problem.givens.items())
        if given.pool and isinstance(given.pool[0], float)
    }
    for index, scheme in enumerate(problem.schemes):
        ones = {id: 1.0 for id, given in problem.givens.items() if given.default is None}
        signs = TopicSettings(cut_side=("right", "left")[index % 2])
        variant = Variant(problem, "", {**ones, **givens, SCHEME: scheme}, signs)
        key, results = solve(variant), dict[object, float]()
        for step in variant.layout.asked:
            results |= {step.id: step.formula.number(key.values, key.convention), (step.id,): step.points}
        for diagram in variant.layout.diagrams:
            ends = (end for piece in diagram.pieces for end in piece.ends)
            results |= {(diagram.id, n): end.number(key.values, key.convention) for n, end in enumerate(ends)}
        yield results
