"""What to tell an author who uses a name that is not defined."""

from collections.abc import Collection
from difflib import get_close_matches

from grader.messages import Refusal, excerpt
from variants.problem_files.spelling.names import latin_name


def undefined(name: str, known: Collection[str]) -> Refusal:
    """With the nearest name that is defined."""

    def letters(each: str) -> str:
        return latin_name(each).replace("_", "").lower()

    nearest = get_close_matches(letters(excerpt(name)), set(map(letters, known)), 1, cutoff=0.75)
    if meant := sorted(each for each in known if [letters(each)] == nearest):
        return Refusal(
            "“{name}” is not defined here. Did you mean {names}?",
            name=excerpt(name),
            names=" / ".join(meant[:3]),
        )
    return Refusal("“{name}” is not defined here.", name=excerpt(name))
