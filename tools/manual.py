"""Writes the parts of docs/ that come from the code: `make docs`."""

import re
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from benchmarks.simulated_class import TARGETS, SimulatedClass, draw_class, table_row
from grader.answers import kinds
from grader.formulas.functions import FUNCTIONS
from grader.formulas.tree import IF
from grader.problem import Problem
from grader.quantities import Given, Step
from grader.topics import COMMON_MISTAKES
from sheets.figures.drawing import statement_drawings
from sheets.figures.svg import as_svg
from sheets.text import as_plain, label_of, pool_text
from variants.catalogue import CHAPTERS, by_topic
from variants.problem_files.figure_kinds import FIGURE_KINDS
from variants.problem_files.figure_kinds.rules import (
    FlagRule,
    MeasureRule,
    NameListsRule,
    NameRule,
    NamesRule,
    NodesRule,
    PlacesRule,
    RowsRule,
    Rule,
    TextRule,
    WordsRule,
)
from variants.problem_files.schemes import scheme_titles
from variants.sampling import sample_variant
from variants.structures import structure_kinds

DOCS = Path(__file__).parents[1] / "docs"
_TITLES_UNFOLDED = 6


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in lines)


def _problems() -> list[Problem]:
    return [problem for problems in by_topic().values() for problem in problems]


def _entry(problem: Problem) -> str:
    givens: dict[str, Given] = {}
    for layout in reversed(problem.layouts):
        givens |= layout.givens
    parts = [
        f"### {problem.id}",
        f"**{problem.title}.** {problem.summary}",
        f"![The figure of {problem.id}](figures/{problem.id}.svg)",
        *([_schemes(problem)] if problem.schemes else []),
        _table(
            ["Given", "Meaning", "Unit", "Values"],
            ([*_named(givens[id]), pool_text(givens[id])] for id in problem.givens),
        ),
        _table(["Step", "Meaning", "Unit"], _step_rows(problem)),
    ]
    return "\n\n".join(parts)


def _named(quantity: Given | Step) -> list[str]:
    return [f"`{quantity.id}`", as_plain(label_of(quantity)), quantity.unit.printed]


def _schemes(problem: Problem) -> str:
    titles = [
        (f"{first} to {others[-1]}" if others else str(first), title)
        for (first, *others), title in scheme_titles(problem)
    ]
    if not titles:
        return f"Schemes: 1 to {len(problem.schemes)}."
    listed = _table(["Scheme", "Is"], titles)
    if len(titles) > _TITLES_UNFOLDED:
        return f"<details><summary>{len(problem.schemes)} schemes</summary>\n\n{listed}\n\n</details>"
    return listed


def _step_rows(problem: Problem) -> Iterator[list[str]]:
    """The steps that a structure writes for each segment share a row, with n for the segment's number."""
    written = {id for layout in problem.layouts for id in layout.written}
    alike: dict[tuple[str, ...], list[Step]] = {}
    for id, step in problem.asked_steps.items():
        name, meaning, unit = _named(step)
        if id in written and (number := re.fullmatch(r"([A-Za-z_]+)(\d+)(_\w+)?", id)):
            name, meaning = f"{number[1]}#{number[3] or ''}", re.sub(rf"\b{number[2]}\b", "n", meaning)
        alike.setdefault((name, meaning, unit), []).append(step)
    for (_, meaning, unit), steps in alike.items():
        if len(steps) < 3:
            yield from map(_named, steps)
        else:
            yield [f"`{steps[0].id}` to `{steps[-1].id}`", meaning, unit]


def _catalogue() -> str:
    chapters = {str(title): topics for id, title in CHAPTERS.items() if (topics := by_topic(id))}
    links = ", ".join(f"[{title}](#{title.lower().replace(' ', '-')})" for title in chapters)
    parts = [f"Chapters: {links}."]
    for title, topics in chapters.items():
        listed = [(topic, problem) for topic, problems in topics.items() for problem in problems]
        index = ([topic, f"[{x.id}](#{x.id})", x.summary] for topic, x in listed)
        parts += [f"## {title}", _table(["Topic", "Problem", "The student finds"], index)]
        parts += (_entry(problem) for _, problem in listed)
    return "\n\n".join(parts)


def _functions() -> str:
    rows = (
        [
            f"`{name}({', '.join(function.parameters or ('x', 'y', '…'))})`",
            function.summary + (f": `{function.written}`" if function.written and function.shortcut else ""),
            f"`{function.written_rounded}`"
            if function.written_rounded
            else "yes"
            if function.shortcut
            else "",
            ", ".join(f"`{id}`" for id in function.mistakes),
        ]
        for name, function in FUNCTIONS.items()
        if name != IF and not function.is_internal
    )
    return _table(["Function", "Gives", "Rounded convention", "Mistakes diagnosed"], rows)


def _settings(rules: Mapping[str, Rule]) -> str:
    def described(rule: Rule) -> str:
        match rule:
            case MeasureRule(unit, optional):
                return (f"a formula like {unit}" if unit else "a plain number") + (
                    ", optional" if optional else ""
                )
            case RowsRule(columns, optional):
                return f"{'optional ' if optional else ''}rows of {_settings(columns)}"
            case PlacesRule():
                return "an optional list of positions"
            case WordsRule(words, default):
                return f"a list of any of {', '.join(words)}; by default {', '.join(default) or 'none'}"
            case NameRule():
                return "up to 8 letters or digits"
            case NamesRule(may_be_one):
                return "one node, or a list of two" if may_be_one else "a list of two nodes"
            case NameListsRule(each, optional):
                return f"{'an optional' if optional else 'a'} list, each entry {described(each)}"
            case NodesRule():
                return "a table of names, each with a list of its x and y"
            case TextRule():
                return "text, optional"
            case FlagRule():
                return "true or false"
        return " or ".join(f"“{word}”" for word in rule) if isinstance(rule, tuple) else "see above"

    return "; ".join(f"`{key}` ({described(rule)})" for key, rule in rules.items()) or "none"


def _figures() -> str:
    return "\n\n".join(
        f"### {name}\n\n{kind.summary}\n\nSettings: {_settings(kind.settings)}."
        for name, kind in FIGURE_KINDS.items()
    )


def _structures() -> str:
    return "\n\n".join(
        f"### [{name}]\n\n{' '.join((kind.__doc__ or '').split())}\n\nSettings: {_settings(kind.rules)}."
        for name, kind in structure_kinds().items()
    )


def _kinds() -> str:
    rows = (
        [
            f"`{name}`",
            " ".join((kind.__doc__ or "").split()),
            " ".join(f"`{key}`: {rule}" for key, rule in kind.settings.items()),
        ]
        for name, kind in kinds().items()
    )
    return _table(["Kind", "What it is", "Its own keys"], rows)


def _mistakes() -> str:
    return _table(
        ["Id", "What the student is told"], ([f"`{id}`", str(x.hint)] for id, x in COMMON_MISTAKES.items())
    )


def _simulated_class() -> str:
    def wanted(least: float, most: float) -> str:
        return f"≥ {least * 100:g}" if least else f"≤ {most * 100:g}" if most < 1 else "none"

    classes = {problem.id: SimulatedClass(draw_class(problem)) for problem in _problems()}

    def table(names: Sequence[str]) -> str:
        targets = [TARGETS[name] for name in names]
        worst = []
        for name, target in zip(names, targets, strict=True):
            figures = {id: each.figures[name] for id, each in classes.items() if name in each.figures}
            id = (min if target.least else max)(figures, key=figures.__getitem__)
            worst.append("all alike" if len(set(figures.values())) == 1 else f"`{id}`")
        head = _table(
            ["Problem", *(x.title for x in targets)],
            [["Target", *(wanted(x.least, x.most) for x in targets)], ["Worst", *worst]],
        )
        return "\n".join(
            [head, *(table_row(id, each.figures, each.misses, names) for id, each in classes.items())]
        )

    honest = [name for name, target in TARGETS.items() if target.is_honest]
    return table(honest) + "\n\n" + table([name for name in TARGETS if name not in honest])


_SECTIONS = {
    "catalogue": _catalogue,
    "kinds": _kinds,
    "structures": _structures,
    "functions": _functions,
    "figures": _figures,
    "mistakes": _mistakes,
    "simulated class": _simulated_class,
}


def current_files(skipped: Sequence[str] = ()) -> dict[Path, str]:
    """Each page with its generated sections filled in, and the catalogue's figures."""

    def filled(match: re.Match[str]) -> str:
        name = match[1]
        return (
            match[0] if name in skipped else f"<!-- generated: {name} -->\n{_SECTIONS[name]()}\n<!-- end -->"
        )

    pattern = re.compile(rf"<!-- generated: ({'|'.join(_SECTIONS)}) -->.*?<!-- end -->", re.DOTALL)
    files = {path: pattern.sub(filled, path.read_text(encoding="utf-8")) for path in DOCS.glob("*.md")}
    for problem in _problems():
        svg = as_svg(statement_drawings(sample_variant(problem))[0].scene, 1)
        # On white, for readers with a dark theme.
        files[DOCS / "figures" / f"{problem.id}.svg"] = (
            svg.replace("<svg ", '<svg style="background:#fff" ', 1) + "\n"
        )
    return files


if __name__ == "__main__":
    for path, text in current_files(skipped=sys.argv[1:]).items():
        path.parent.mkdir(exist_ok=True)
        path.write_text(text, encoding="utf-8")
