"""Attaching pictures to a problem: one for all its schemes, and one for each."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from grader.messages import Refusal, excerpt, located
from grader.problem import Problem
from variants.problem_files.loading import load_problem
from variants.problem_files.rewriting import Contents, contents_of, rewritten

_NAME = "picture"
_ALONE = "alone"


@dataclass(frozen=True)
class Picture:
    data: str
    description: str
    is_alone: bool = False  # the statement shows no drawn figure beside it


def pictures_of(problem: Problem) -> dict[int | None, Picture]:
    """By scheme. The one for all schemes is under None."""
    contents, pictures = contents_of(problem.source), {}
    for scheme in (None, *problem.schemes):
        figure = _figure(contents, None) | _figure(contents, scheme)
        if figure.get("kind") == "image" and "data" in _figure(contents, scheme):
            pictures[scheme] = Picture(
                figure["data"], figure.get("description", ""), figure.get(_ALONE, False)
            )
    return pictures


def with_pictures(problem: Problem, changes: Mapping[int | None, Picture | None]) -> Problem:
    """None removes a picture."""
    contents = contents_of(problem.source)
    for scheme, picture in sorted(changes.items(), key=lambda change: change[0] or 0):
        owner, shared = _owner(contents, scheme), _figure(contents, None)
        if scheme and shared.get("kind", "image") != "image":
            raise Refusal("The name “{name}” is defined twice.", name=_NAME).at("figures")
        figures, figure = owner.setdefault("figures", {}), _figure(contents, scheme)
        if picture:
            kept = figure if figure.get("kind", "image") == "image" else {}
            figure = {"kind": "image", **kept, "description": picture.description, _ALONE: picture.is_alone}
            figures[_NAME] = figure | {"data": picture.data}
            if not (picture.is_alone or scheme):  # a scheme would otherwise inherit it
                del figures[_NAME][_ALONE]
            if scheme and scheme not in shared.get("schemes", [scheme]):
                shared["schemes"] = sorted([*shared["schemes"], scheme])
        else:
            figures.pop(_NAME, None)
        if not figures:
            del owner["figures"]
    for scheme in problem.schemes:
        if "data" not in _figure(contents, None) | _figure(contents, scheme) and _ALONE in _figure(
            contents, scheme
        ):
            del _owner(contents, scheme)["figures"][_NAME]
    return load_problem(rewritten(problem.source, contents), problem.id)


def outdate_picture(contents: Contents, scheme: int | None, is_copy: bool) -> None:
    """For a figure that changes. Marks follow the drawing, so no picture of the former one may hide it."""
    owner = _owner(contents, scheme)
    if is_copy:
        owner.get("figures", {}).pop(_NAME, None)
    if (_figure(contents, None) | _figure(contents, scheme)).get(_ALONE):
        owner.setdefault("figures", {}).setdefault(_NAME, {})[_ALONE] = False


def _owner(contents: Contents, scheme: int | None) -> Contents:
    return contents["schemes"][str(scheme)] if scheme else contents


def _figure(contents: Contents, scheme: int | None) -> Contents:
    return _owner(contents, scheme).get("figures", {}).get(_NAME, {})  # type: ignore[no-any-return]


def schemes_named(file_names: Sequence[str], schemes: Collection[int]) -> list[int]:
    """For each file, the number in its name. One that all the names share, such as the task's, is passed over."""
    numbers = [[int(x) for x in re.findall(r"\d{1,9}", name.rsplit(".", 1)[0])] for name in file_names]
    if len(numbers) > 1 and len(set(map(len, numbers))) == 1 and len(numbers[0]) > 1:
        varying = [column for column in zip(*numbers, strict=True) if len(set(column)) > 1]
        numbers = [list(each) for each in zip(*varying, strict=True)] or numbers
    named: dict[int, str] = {}
    for name, found in zip(file_names, numbers, strict=True):
        with located(excerpt(name, 80)):
            if len(found) != 1:
                raise Refusal("The file's name must have one number, that of its scheme, as in 7.png.")
            if found[0] not in schemes:
                raise Refusal("There is no scheme {scheme}. Add it first.", scheme=found[0])
            if found[0] in named:
                raise Refusal("“{name}” is for the same scheme.", name=excerpt(named[found[0]], 80))
        named[found[0]] = name
    return list(named)
