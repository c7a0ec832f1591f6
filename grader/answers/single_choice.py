from collections.abc import Callable

from grader.answers.multiple_choice import MultipleChoiceKind


class SingleChoiceKind(MultipleChoiceKind):
    """The same with one right option, and one to tick. Each student has the options in an order of their own."""

    takes_one = True

    def from_parts(self, part: Callable[[str], str]) -> str:
        return part("option")
