"""Draws vetted variants from a problem's ranges."""

import hashlib
import secrets
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import chain, count

from grader.messages import Message, Refusal, require_whole
from grader.problem import SCHEME, Problem, ResolvedProblem
from grader.quantities import Stated
from grader.solving import Solution, Variant, solve
from grader.topics import TopicSettings
from variants.vetting.likeness import Crowd
from variants.vetting.soundness import Doubt, doubts_about, solved

MAX_COUNT = 10_000
# Schemes take turns, but one that has run dry gives its turn away.
TRIES_PER_SCHEME = 150
TRIES_PER_VARIANT = 3000
# However many are asked for, the answer comes within this many draws for each of them.
MEAN_TRIES = 200
# However slow the formulas are, it also comes within this much of the processor's time.
SECONDS, SECONDS_PER_VARIANT = 10, 0.05
_TOO_SLOW = Message("Drawing so many variants takes too long. Ask for fewer, or widen the ranges.")


def key_as_drawn(variant: Variant) -> Solution:
    """Under the sign rule that variants are drawn in, or twins would look like opposites."""
    return solve(replace(variant, signs=TopicSettings()))


def new_seed() -> str:
    return secrets.token_hex(16)


def draw_variants(problem: Problem, wanted: int, seed: str, earlier: Sequence[Variant] = ()) -> list[Variant]:
    """The same seed gives the same variants, and a longer list begins with the shorter one.

    The new ones also differ from `earlier`, and are numbered on from them.
    """
    require_whole(wanted, 1, MAX_COUNT, Message("Number of variants"))
    crowd = Crowd(problem)
    for variant in earlier:
        crowd.add(key_as_drawn(variant))
    return _draw(problem, wanted, seed, len(earlier), crowd)


def draw_unlike(problem: Problem, seed: str, *crowds: Crowd, scheme: int | None = None) -> Variant:
    """One variant that is like none in the crowds. They stay as they are. `scheme` is tried first."""
    return _draw(problem, 1, seed, 0, Crowd(problem), *crowds, first=[scheme] if scheme else [])[0]


def _draw(
    problem: Problem, wanted: int, seed: str, before: int, *crowds: Crowd, first: Sequence[int] = ()
) -> list[Variant]:
    _check_ranges(problem)
    turns = chain(first, _scheme_turns(problem, f"{seed}|{before}" if before else seed))
    tries_left = TRIES_PER_VARIANT + MEAN_TRIES * wanted
    deadline = time.thread_time() + SECONDS + SECONDS_PER_VARIANT * wanted
    drawn: list[Variant] = []
    while len(drawn) < wanted:
        label = str(before + len(drawn) + 1)
        rejections: list[tuple[ResolvedProblem, Doubt]] = []
        for attempt in range(min(TRIES_PER_VARIANT, tries_left)):
            if time.thread_time() > deadline:
                raise Refusal(_advice(len(drawn), wanted, rejections) if rejections else _TOO_SLOW)
            if attempt % TRIES_PER_SCHEME == 0:
                scheme = next(turns)
            variant = _candidate(problem, label, scheme, f"{seed}|{problem.id}|{label}|{attempt}")
            doubt = _admit(variant, *crowds)
            if doubt is None:
                drawn.append(variant)
                break
            rejections.append((variant.layout, doubt))
        else:
            raise Refusal(_advice(len(drawn), wanted, rejections) if rejections else _TOO_SLOW)
        tries_left -= len(rejections)
    return drawn


@lru_cache(maxsize=256)
def sample_variant(problem: Problem, scheme: int | None = None) -> Variant:
    """One sound variant to show, always the same. By default it is of the first scheme."""
    scheme, rejections = scheme or next(iter(problem.schemes), None), []
    # Only a refusal needs the other schemes, and building them all is slow.
    if any(not given.pool and given.is_required for given in problem.layout(scheme).givens.values()):
        _check_ranges(problem)
    deadline = time.thread_time() + SECONDS
    for attempt in range(TRIES_PER_VARIANT):
        variant = _candidate(problem, "1", scheme, f"sample|{attempt}")
        doubt = _admit(variant, Crowd(problem))
        if doubt is None:
            return variant
        rejections.append((variant.layout, doubt))
        if time.thread_time() > deadline:
            break
    raise Refusal(_advice(0, 1, rejections))


def unranged_givens(problem: Problem) -> list[str]:
    givens = (given for layout in problem.layouts for given in layout.givens.values())
    return list(dict.fromkeys(given.id for given in givens if not given.pool and given.is_required))


def _check_ranges(problem: Problem) -> None:
    if missing := unranged_givens(problem):
        raise Refusal("These givens have no range to draw from: {givens}.", givens=", ".join(missing))


def _chance(text: str, size: int) -> bytes:
    # A hash, not `random`: it never changes with Python, and the variants reveal nothing of the seed.
    return hashlib.shake_256(text.encode(errors="surrogatepass")).digest(size)


def _scheme_turns(problem: Problem, seed: str) -> Iterator[int | None]:
    for lap in count():
        yield from sorted(problem.schemes or [None], key=lambda scheme: _chance(f"{seed}|{lap}|{scheme}", 8))


def _candidate(problem: Problem, label: str, scheme: int | None, seed: str) -> Variant:
    ranged = [given for given in problem.layout(scheme).givens.values() if given.pool]
    chance = _chance(seed, 4 * len(ranged))
    givens: dict[str, Stated] = {} if scheme is None else {SCHEME: scheme}
    for index, given in enumerate(ranged):
        givens[given.id] = given.pool[int.from_bytes(chance[4 * index :][:4]) % len(given.pool)]
    return Variant(problem, label, givens, TopicSettings())


def _admit(variant: Variant, crowd: Crowd, *others: Crowd) -> Doubt | None:
    """A variant without doubts joins the first crowd."""
    # Likeness goes first: as the ranges fill it drops most draws, and it needs only one key.
    with suppress(Refusal):
        key = solve(variant, variant.conventions[0])
        if doubt := next(chain(*(each.doubts_about(key) for each in (crowd, *others))), None):
            return doubt
    try:
        keys = solved(variant)
    except Refusal as refusal:
        return Doubt(refusal.messages[0], tuple(variant.layout.givens))
    doubt = next(doubts_about(keys), None)
    if doubt is None:
        crowd.add(keys[0])
    return doubt


def _advice(found: int, wanted: int, rejections: list[tuple[ResolvedProblem, Doubt]]) -> Message:
    """Names the givens behind the commonest cause, those with the fewest values first."""
    commonest, _ = Counter(doubt.message.key for _, doubt in rejections).most_common(1)[0]
    layout, doubt = next(each for each in rejections if each[1].message.key == commonest)
    if not found and all(each.fault for each, _ in rejections):
        return Message(
            "No draw gives a possible structure. Correct it, or move the ranges. Most failed like this one: {cause}",
            cause=layout.fault,
        )
    behind = set(doubt.about)
    for step in reversed(layout.order):
        if step.id in behind:
            behind.update(step.formula.names)
    givens = [given for given in layout.givens.values() if given.id in behind and not given.is_list]
    givens = givens or [given for given in layout.givens.values() if not given.is_list]
    if not givens:
        return Message("Variants differ by their givens. Add a given that has a range.")
    givens.sort(key=lambda given: (not given.pool, len(given.pool)))
    return Message(
        "The ranges give only {found} of the {wanted} variants. Widen or move the ranges of {givens}, "
        "or take finer steps. Most draws failed like this one: {cause}",
        found=found,
        wanted=wanted,
        givens=", ".join(given.id for given in givens),
        cause=doubt.message,
    )
