"""What can be told of a problem as it is typed: its faults, and one sample's values. Saving checks far more."""

import contextlib
import random
from collections.abc import Collection, Iterator
from copy import deepcopy
from dataclasses import dataclass, field

from grader.answers import DEFAULT_KIND, kinds
from grader.formulas.sorts import TRUTH
from grader.formulas.tree import Value
from grader.messages import Message, Refusal
from grader.problem import SCHEME, Problem
from grader.quantities import Stated
from grader.solving import Solution, Variant
from grader.topics import TopicSettings
from grader.units import parse_unit
from variants.adapting.renaming import tables_of
from variants.problem_files.loading import load_problem
from variants.problem_files.rewriting import Contents, written_tersely
from variants.vetting.agreement import disagreements
from variants.vetting.soundness import doubts_about, solved

MOST_FAULTS = 20
_DRAWS = 40


@dataclass
class Sample:
    key: Solution  # it lacks the values that cannot be found
    faults: list[Message] = field(default_factory=list)
    doubt: Message | None = None  # why this draw would be dropped, if every draw that was tried would be


def scheme_of(fault: Message) -> int | None:
    numbers = (each.values.get("scheme") for each in fault.places if isinstance(each, Message))
    return next((each for each in numbers if isinstance(each, int)), None)


def path_of(fault: Message) -> tuple[str, ...]:
    """The keys that lead to its place in the file, such as steps, tau, formula."""
    return tuple(key for each in fault.places if isinstance(each, str) and each for key in each.split(".", 1))


def loaded_past_faults(contents: Contents) -> tuple[Problem | None, list[Message]]:
    """The loader stops at the first fault. So each is noted, and put out of the way of the next."""
    contents, faults = deepcopy(contents), list[Message]()
    while len(faults) < MOST_FAULTS:
        try:
            return load_problem(written_tersely(contents), ""), faults
        except Refusal as refusal:
            faults.append(refusal.messages[0])
        before = written_tersely(contents)
        _put_aside(contents, faults[-1])
        if written_tersely(contents) == before:
            break
    return None, faults


def _put_aside(contents: Contents, fault: Message) -> None:
    path = path_of(fault) + ((str(fault.cause.values["key"]),) if "key" in fault.cause.values else ())
    if path[:1] in (("statement",), ("conditions",), ("title",)):
        for table in tables_of(contents)[: 1 if path[0] == "title" else None]:
            table[path[0]] = "?"
        return
    if len(path) < 3 or path[0] not in ("givens", "steps", "checks", "mistakes"):
        return
    section, id, key, *inner = path
    shared = contents.get(section, {}).get(id, {})
    own = contents.get("schemes", {}).get(str(scheme_of(fault)), {}).get(section, {}).get(id, {})
    entry = own if key in own else shared
    if key in ("formula", "holds"):
        kind = kinds()[shared.get("kind", DEFAULT_KIND)]
        entry[key] = "0 < 1" if key == "holds" or kind.sort(parse_unit("")) == TRUTH else "0"
    elif key in ("label", "title", "hint", "message"):
        entry[key] = "?"
    elif key == "mistakes" and inner:
        entry[key].pop(inner[0], None)
    elif key in ("options", "right", "reasons"):
        contents.get(section, {}).pop(id, None)
    else:
        entry.pop(key, None)


def sample_of(problem: Problem, scheme: int | None, signs: TopicSettings, faulty: Collection[str]) -> Sample:
    """The `faulty` givens and steps have no value, and nor has what rests on them."""
    draws = _draws(problem, scheme, signs)
    first = next(draws)
    unknown = {*faulty, *(id for id, x in first.outline.givens.items() if x.is_required and not x.pool)}
    if unknown:
        return _worked_out(first, unknown)
    doubt = _doubt_about(first)
    sound = next((each for each in draws if not _doubt_about(each)), None) if doubt else first
    sample = _worked_out(sound or first, unknown)
    if not sample.faults:
        sample.doubt = None if sound else doubt
        try:
            sample.faults += disagreements(sample.key)
        except Refusal as refusal:
            sample.faults += refusal.messages
    return sample


def _draws(problem: Problem, scheme: int | None, signs: TopicSettings) -> Iterator[Variant]:
    """Each given is drawn by itself, so that the sample stays while others are edited. The first is the middle."""
    for draw in range(_DRAWS):
        givens: dict[str, Stated] = {} if scheme is None else {SCHEME: scheme}
        for id, given in problem.layout(scheme).givens.items():
            share = random.Random(f"{id} {draw}").random() if draw else 0.5
            if given.pool or given.is_required:
                givens[id] = given.pool[int(share * len(given.pool))] if given.pool else 1.0
        yield Variant(problem, "", givens, signs)


def _doubt_about(variant: Variant) -> Message | None:
    try:
        return next((each.message for each in doubts_about(solved(variant))), None)
    except Refusal as refusal:
        return refusal.messages[0]


def _worked_out(variant: Variant, unknown: set[str]) -> Sample:
    values: dict[str, Value] = {id: each for id, each in variant.values.items() if id not in unknown}
    sample = Sample(Solution(variant, variant.conventions[0], values))
    if variant.layout.fault:
        sample.faults += [] if unknown else [variant.layout.fault]
        return sample
    for step in variant.layout.order:
        if step.id in unknown:
            continue
        try:
            with contextlib.suppress(KeyError):  # it reads one that has no value
                value = step.formula.value(values, sample.key.convention)
                step.kind.check(value)
                values[step.id] = value
        except Refusal as refusal:
            sample.faults.append(refusal.messages[0].at("formula").at(f"steps.{step.id}"))
    return sample
