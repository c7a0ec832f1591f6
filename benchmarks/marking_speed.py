"""Times drawing, reading, marking and the search for copies, in CPU time."""

import random
import time
from collections.abc import Callable, Sequence
from functools import partial
from statistics import fmean
from typing import TypeVar

from grader.marking import mark
from grader.marking.copying import VariantMatcher
from grader.problem import Problem
from grader.reading.answers import read_answer, read_sheet
from grader.solving import Variant, solve
from variants.catalogue import built_in_problem, problem_ids
from variants.problem_files.loading import trusted_problem
from variants.sampling import draw_variants
from variants.simulated_students import SimulatedStudent, mistaken_students

T = TypeVar("T")
_ASKED = {
    "typed": "",
    "drawn": 'draw = ["Q", "M"]',
    "written": 'write = ["Q", "M"]',
    "written in letters": 'write = ["Q", "M"]\nletters = ["q"]',
}


def seconds_each(work: Callable[[T], object], items: Sequence[T], runs: int = 3) -> float:
    """The median of a few runs."""
    times = []
    for _ in range(runs):
        started = time.process_time()
        for item in items:
            work(item)
        times.append((time.process_time() - started) / len(items))
    return sorted(times)[runs // 2]


def marked(submission: tuple[Variant, dict[str, str]]) -> object:
    variant, typed = submission
    return mark(variant, read_sheet(variant.layout, typed, "en"))


def search_for_copies(variants: Sequence[Variant]) -> float:
    """The worst case: every student hands in the sheet of the one before."""
    copies = []
    for position, variant in enumerate(variants):
        sheet = read_sheet(variant.layout, SimulatedStudent().sheet(variants[position - 1]), "en")
        copies.append((variant, sheet, mark(variant, sheet)))
    matcher = VariantMatcher(lambda: variants)
    return seconds_each(lambda copy: matcher.resemblance(*copy), copies, runs=1)


def marking_times(problem: Problem, chance: random.Random) -> dict[str, float]:
    """By the kind of sheet. A copy is marked here as if its source were not found, which takes longest."""
    *variants, stranger = draw_variants(problem, 41, "speed")

    def slipped(variant: Variant) -> SimulatedStudent:
        numbers = [step.id for step in variant.in_numbers.layout.asked if step.kind.is_continuous]
        return SimulatedStudent(
            slips={id: chance.uniform(1.08, 1.3).__mul__ for id in chance.sample(numbers, 3)}
        )

    kinds: dict[str, Callable[[Variant], dict[str, str]]] = {
        "right": SimulatedStudent().sheet,
        "one mistake": lambda each: chance.choice(list(mistaken_students(each.layout)))[1].sheet(each),
        "three slips": lambda each: slipped(each).sheet(each),
        "all wrong": lambda _each: SimulatedStudent().sheet(stranger),
    }
    times = {
        kind: seconds_each(marked, [(each, sheet_for(each)) for each in variants])
        for kind, sheet_for in kinds.items()
    }
    return {**times, "mean of the four": fmean(times.values())}


def main() -> None:
    problem, chance = built_in_problem("shaft-design"), random.Random(1)
    # Once each and before all else, so that writing the steps of every shape is counted.
    drawing = {
        id: seconds_each(partial(draw_variants, built_in_problem(id), 1000), ["a seed"], runs=1)
        for id in problem_ids()
    }
    for id, seconds in sorted(drawing.items(), key=lambda each: -each[1]):
        print(f"Drawing 1,000 variants of {id}: {seconds:.2f} s")

    variants = draw_variants(problem, 4000, "speed")
    problems = {id: marking_times(built_in_problem(id), chance) for id in problem_ids()}
    for kind in problems[problem.id]:
        times = {id: each[kind] * 1000 for id, each in problems.items()}
        worst = max(times, key=times.__getitem__)
        print(f"Marking a sheet, {kind}: mean {fmean(times.values()):.1f} ms; {worst} {times[worst]:.1f} ms")

    for name, lists in _ASKED.items():
        asked = trusted_problem(f"{lists}\n{built_in_problem('supported-beam').source}")
        times = marking_times(asked, chance)
        print(
            f"Marking supported-beam, {name}:",
            "; ".join(f"{kind} {x * 1000:.1f} ms" for kind, x in times.items()),
        )

    key, step = solve(variants[0]), variants[0].layout.steps["tau1"]
    texts = [f"{chance.uniform(-80, 80):.4g}" for _ in range(20_000)]
    comparing = seconds_each(
        lambda text: step.kind.fits(step, read_answer(step, text, "en") or 0.0, key), texts
    )
    print(f"Reading and comparing a plain number: {comparing * 1e6:.1f} µs")

    for size in (250, 1000, 4000):
        print(
            f"Finding a copy in a class of {size}: {search_for_copies(variants[:size]) * 1000:.2f} ms a sheet"
        )


if __name__ == "__main__":
    main()
