"""What a chapter of the course declares. The chapters themselves are in `grader.topics`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from grader.formulas.signatures import Function
from grader.messages import Message
from grader.mistakes import Mistake


@dataclass(frozen=True)
class SettingOption:
    label: Message  # in the form
    sentence: Message | None = None  # in a statement
    sign: int = 1
    letter: str = ""


@dataclass(frozen=True)
class CourseSetting:
    """Something that courses differ on, such as a sign rule."""

    name: str  # of its field, and in the stored settings
    label: Message
    options: Mapping[str, SettingOption]  # the first is the default
    variable: str = ""  # formulas read the option's sign by this name
    unit: str = ""  # quantities of this dimension that have the first option's letter take the chosen one's
    within: str = ""  # and so does this pattern in any symbol, as I does in EI


@dataclass(frozen=True)
class SignRule:
    """What a statement says of signs: if its problem names the rule, or reads a variable of its settings."""

    settings: Sequence[CourseSetting] = ()
    note: Message | None = None  # after the settings' sentences
    figure: str = ""


@dataclass(frozen=True)
class TextbookSymbol:
    """A letter that each language's textbooks write in their own way."""

    context: str  # of its translation
    letter: str
    unit: str | None = None  # it applies only to quantities of this dimension,
    functions: Sequence[str] = ()  # that one of these computes,
    subscript: str = ".*"  # and whose own subscript fits this pattern
    implied: str = ""  # a subscript that the textbooks' symbol says already
    within: str = ""  # the pattern of a longer symbol, in which only the letter is replaced


@dataclass(frozen=True)
class Topic:
    functions: Mapping[str, Function] = field(default_factory=dict)
    roundings: Mapping[str, Message] = field(default_factory=dict)  # as a statement names them
    sign_rules: Mapping[str, SignRule] = field(default_factory=dict)
    mistakes: Mapping[str, Mistake] = field(default_factory=dict)
    symbols: Sequence[TextbookSymbol] = ()  # the first that fits is taken
