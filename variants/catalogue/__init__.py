"""The built-in problems: the TOML files in this folder."""

from pathlib import Path

from grader.messages import Refusal, excerpt
from grader.problem import Problem
from variants.problem_files.loading import trusted_problem

FOLDER = Path(__file__).parent


def problem_ids() -> list[str]:
    return sorted(path.stem for path in FOLDER.glob("*.toml"))


def built_in_problem(id: str) -> Problem:
    if id not in problem_ids():
        raise Refusal(
            "There is no problem “{id}”. The problems are: {ids}.",
            id=excerpt(id),
            ids=", ".join(problem_ids()),
        )
    return trusted_problem((FOLDER / f"{id}.toml").read_text(encoding="utf-8"))


def by_topic() -> dict[str, list[Problem]]:
    """In the order of a course."""
    listed = (FOLDER / "order.txt").read_text(encoding="utf-8").split()
    topics: dict[str, list[Problem]] = {}
    for id in sorted(problem_ids(), key=lambda id: listed.index(id) if id in listed else len(listed)):
        problem = built_in_problem(id)
        topics.setdefault(problem.topic, []).append(problem)
    return topics
