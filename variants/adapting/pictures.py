"""Attaching a picture to a problem, and keeping its data out of sight while the text is edited."""

import hashlib
import re

from grader.messages import Refusal
from grader.problem import Problem
from variants.problem_files.images import embeddable
from variants.problem_files.loading import load_problem
from variants.problem_files.rewriting import contents_of, rewritten

_NAME = "picture"
# How PNG and JPEG files begin, in Base64.
_DATA = re.compile(r"(?:iVBORw0KGgo|/9j/)[A-Za-z0-9+/=\n]{60,}")


def attached_description(problem: Problem) -> str | None:
    figure = contents_of(problem.source).get("figures", {}).get(_NAME, {})
    return str(figure["description"]) if figure.get("kind") == "image" and "description" in figure else None


def attached_mark(problem: Problem) -> str:
    """A short text that changes with the picture. Empty without one."""
    return folded(str(contents_of(problem.source).get("figures", {}).get(_NAME, {}).get("data", "")))


def with_picture(problem: Problem, content: bytes | None, description: str) -> Problem:
    """Without content, the picture that is there gets the new description."""
    contents = contents_of(problem.source)
    figures = contents.setdefault("figures", {})
    if content is None and attached_description(problem) is None:
        raise Refusal("Choose a file.")
    figure = figures.get(_NAME, {}) if figures.get(_NAME, {}).get("kind") == "image" else {"kind": "image"}
    figures[_NAME] = (
        figure | {"description": description} | ({} if content is None else {"data": embeddable(content)})
    )
    return load_problem(rewritten(problem.source, contents), problem.id)


def without_picture(problem: Problem) -> Problem:
    contents = contents_of(problem.source)
    contents.get("figures", {}).pop(_NAME, None)
    return load_problem(rewritten(problem.source, contents), problem.id)


def folded(source: str) -> str:
    return _DATA.sub(lambda match: _token(match[0]), source)


def unfolded(text: str, source: str) -> str:
    """Puts back the pictures that `folded` took out of `source`."""
    for data in _DATA.findall(source):
        text = text.replace(_token(data), data, 1)
    return text


def _token(data: str) -> str:
    return f"(attached picture {hashlib.sha256(data.encode()).hexdigest()[:8]})"
