"""Times drawing, reading, marking and the search for copies, in CPU time."""

import random
import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import TypeVar

from grader.marking import fits, mark
from grader.marking.copying import VariantMatcher
from grader.reading.answers import read_answer, read_sheet
from grader.solving import Variant, solve
from variants.catalogue import built_in_problem
from variants.drawing import draw_variants
from variants.simulated_students import Student, mistaken_students

T = TypeVar("T")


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
        sheet = read_sheet(variant.layout, Student().sheet(variants[position - 1]), "en")
        copies.append((variant, sheet, mark(variant, sheet)))
    matcher = VariantMatcher(lambda: variants)
    return seconds_each(lambda copy: matcher.resemblance(*copy), copies, runs=1)


def main() -> None:
    problem, chance = built_in_problem("shaft-design"), random.Random(1)
    drawing = seconds_each(partial(draw_variants, problem, 1000), ["a seed"])
    print(f"Drawing 1,000 variants: {drawing:.2f} s")

    variants = draw_variants(problem, 4000, "speed")
    class_of = variants[:300]
    kinds = {
        "right": [(each, Student().sheet(each)) for each in class_of],
        "one mistake": [
            (each, chance.choice(list(mistaken_students(each.layout)))[1].sheet(each)) for each in class_of
        ],
        "copied": [(each, Student().sheet(variants[-1])) for each in class_of],
    }
    times = {kind: seconds_each(marked, submissions) * 1000 for kind, submissions in kinds.items()}
    for kind, milliseconds in {**times, "mean of the three": sum(times.values()) / len(times)}.items():
        print(f"Reading, marking and diagnosing a sheet, {kind}: {milliseconds:.2f} ms")

    key, step = solve(variants[0]), variants[0].layout.steps["tau1"]
    texts = [f"{chance.uniform(-80, 80):.4g}" for _ in range(20_000)]
    comparing = seconds_each(lambda text: fits(step, read_answer(step, text, "en") or 0.0, key), texts)
    print(f"Reading and comparing a plain number: {comparing * 1e6:.1f} µs")

    for size in (250, 1000, 4000):
        print(
            f"Finding a copy in a class of {size}: {search_for_copies(variants[:size]) * 1000:.2f} ms a sheet"
        )


if __name__ == "__main__":
    main()
