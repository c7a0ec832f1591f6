"""Looks up settings in Word's markup, and in the styles that it inherits from."""

from collections.abc import Iterator
from typing import Any

Element = Any  # lxml's, which has no types
_LONGEST_INHERITANCE = 10


def name_of(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def inside(element: Element, *names: str) -> Iterator[Element]:
    """The outermost elements of those names, through any wrappers."""
    for child in element:
        if name_of(child) in names:
            yield child
        elif name_of(child) not in ("Fallback", "del", "moveFrom"):
            yield from inside(child, *names)


def attribute(element: Element, name: str = "val") -> str:
    return next((str(value) for key, value in element.items() if key.rpartition("}")[2] == name), "")


def setting(element: Element, path: str, name: str = "val") -> str | None:
    """None if it is not there, and empty if it has no value."""
    found = element.find("{*}" + path.replace("/", "/{*}"))
    return None if found is None else attribute(found, name)


def is_on(value: str | None) -> bool:
    return value in ("", "1", "true", "on")


def _settings(element: Element, group: str) -> dict[str, str]:
    return {
        name_of(one): attribute(one, "ascii" if name_of(one) == "rFonts" else "val")
        for holder in element.iterchildren("{*}" + group.partition("/")[0])
        for one in (holder.iterfind("{*}numPr/*") if "/" in group else holder)
    }


class Styles:
    def __init__(self, styles: Element) -> None:
        self._styles = {attribute(one, "styleId"): one for one in styles.iterfind("{*}style")}
        self._known: dict[tuple[str, str], dict[str, str]] = {}

    def of_run(self, run: Element, paragraph_style: str) -> dict[str, str]:
        own = _settings(run, "rPr")
        return self._inherited(paragraph_style, "rPr") | self._inherited(own.get("rStyle", ""), "rPr") | own

    def list_of(self, paragraph: Element) -> dict[str, str]:
        style = setting(paragraph, "pPr/pStyle") or ""
        return self._inherited(style, "pPr/numPr") | _settings(paragraph, "pPr/numPr")

    def _inherited(self, id: str, group: str, depth: int = 0) -> dict[str, str]:
        if not id or id not in self._styles or depth > _LONGEST_INHERITANCE:
            return {}
        if (id, group) not in self._known:
            style = self._styles[id]
            base = self._inherited(setting(style, "basedOn") or "", group, depth + 1)
            self._known[id, group] = base | _settings(style, group)
        return self._known[id, group]
