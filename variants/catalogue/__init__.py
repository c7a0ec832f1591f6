"""The built-in problems: a folder of TOML files for each chapter, listed in its order.txt."""

import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path

from grader.messages import Message, Refusal, excerpt
from grader.problem import Problem
from variants.problem_files.loading import trusted_problem

FOLDER = Path(__file__).parent
CHAPTERS = {
    id: Message.verbatim(title)
    for id, title in tomllib.loads((FOLDER / "chapters.toml").read_text(encoding="utf-8")).items()
}


@cache
def problem_paths() -> Mapping[str, Path]:
    return {path.stem: path for path in FOLDER.glob("*/*.toml")}


@cache
def bank_paths() -> Mapping[str, Path]:
    """A chapter's concept questions. They have no numbers to vary, so they are not counted among its problems."""
    paths = (FOLDER / f"{chapter}-concepts.toml" for chapter in CHAPTERS)
    return {path.stem: path for path in paths if path.exists()}


def built_in_paths() -> Mapping[str, Path]:
    return {**problem_paths(), **bank_paths()}


def problem_ids() -> list[str]:
    return sorted(problem_paths())


def built_in_problem(id: str) -> Problem:
    if id not in built_in_paths():
        raise Refusal(
            "There is no problem “{id}”. The problems are: {ids}.",
            id=excerpt(id),
            ids=", ".join(sorted(built_in_paths())),
        )
    return trusted_problem(built_in_paths()[id].read_text(encoding="utf-8"))


def chapter_problems(chapter: str) -> list[Problem]:
    listed = (FOLDER / chapter / "order.txt").read_text(encoding="utf-8").split()
    return [built_in_problem(id) for id in listed if id in problem_paths()]


def chapter_of(id: str) -> str | None:
    """None for a problem that is not built in."""
    if id in bank_paths():
        return id.partition("-")[0]
    return problem_paths()[id].parent.name if id in problem_paths() else None


def by_topic(*chapters: str, with_banks: bool = False) -> dict[str, list[Problem]]:
    """Of these chapters, or else of all, in the order of a course."""
    topics: dict[str, list[Problem]] = {}
    for chapter in chapters or CHAPTERS:
        banks = [built_in_problem(id) for id in bank_paths() if with_banks and chapter_of(id) == chapter]
        for problem in (*chapter_problems(chapter), *banks):
            topics.setdefault(problem.topic, []).append(problem)
    return topics
