from collections.abc import Mapping
from typing import ClassVar

from grader.answers import Kind
from grader.messages import Message


class SizeKind(Kind):
    """A standard size or a count, compared exactly. With `accepts`, every size that meets a condition is right."""

    settings: ClassVar[Mapping[str, Message]] = {
        "accepts": Message("Only a step of kind “size”, “profile” or “choice” has this key.")
    }
    steers_key = True
