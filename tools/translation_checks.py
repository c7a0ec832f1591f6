"""What makes a translation unusable."""

import re

from babel.messages.catalog import Message

# Braces after an underscore are a subscript, as in $M_{z1}$.
_PLACEHOLDER = re.compile(r"(?<!_)\{[^{}]*\}")


def faults_in(message: Message, plural_forms: int) -> list[str]:
    sources = [message.id] if isinstance(message.id, str) else list(message.id)
    forms = [message.string or ""] if isinstance(message.string, str | None) else list(message.string)
    if not all(forms) or message.fuzzy:
        return ["not translated"]
    faults = []
    if len(forms) != (plural_forms if message.pluralizable else 1):
        faults.append(f"{plural_forms} plural forms are needed")
    wanted = set(_PLACEHOLDER.findall(sources[-1]))
    for form in forms:
        if set(_PLACEHOLDER.findall(form)) != wanted:
            faults.append(f"the placeholders must be {sorted(wanted)}")
        if form.count("$") % 2 or ("$" in form and "$" not in sources[-1] and _is_interface(message)):
            faults.append("a $ is unpaired, or stands in a text that is not set with symbols")
        if _is_interface(message) and not message.context and _braces(form) > _braces(sources[-1]):
            faults.append("a brace that is no placeholder")
    return faults


def _is_interface(message: Message) -> bool:
    return any(not path.endswith(".toml") for path, _ in message.locations)


def _braces(text: str) -> int:
    return len(re.findall("[{}]", _PLACEHOLDER.sub("", text)))
