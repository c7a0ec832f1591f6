"""The text of a Word cell or paragraph as it shows with its tracked changes accepted, equations included."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import replace

from grader.messages import Message
from variants.importing.formats.runs import EMBEDDED, FormattedRun, shown, unread
from variants.importing.formats.word.markup import Element, Styles, attribute, is_on, name_of, setting

_SIGNS = {"tab": " ", "ptab": " ", "br": " ", "cr": " ", "noBreakHyphen": "-"}
_UNSEEN = ("del", "moveFrom", "Fallback", "rt")
_OBJECTS = ("object", "drawing", "pict", "contentPart", "altChunk")
# Fields that Word draws anew each time, and whose result the file does not hold.
_DRAWN_FIELD = re.compile(r"\s*(EQ|SYMBOL|AUTONUM\w*|LISTNUM)\b", re.IGNORECASE)
_MATH = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"
_MATH_HOLDERS = ("oMathPara", "oMath", "box", "e", "num", "den", "sub", "sup", "deg")
_ONE_TERM = re.compile(r"[-−]?[\d.,]+|[^\W\d]+\d*|°|\([^()]*\)|\[[^\[\]]*\]")
_LEAST_RISE = 4  # in half-points

UNCLEAR_EQUATION = Message("The equation in the cell cannot be read. Type it as text.")
_NESTED_TABLE = Message("The cell holds a table of its own. Type its value as text.")


def runs_in(element: Element, styles: Styles) -> list[FormattedRun]:
    return _Reader(styles).runs(element)


class _Fraction(FormattedRun):
    """Its digits must not run into those beside it."""


class _Reader:
    def __init__(self, styles: Styles) -> None:
        self._styles = styles
        self._paragraph_style = ""
        self._has_text = False

    def runs(self, element: Element) -> list[FormattedRun]:
        return list(_fractions_apart([run for run in self._read(element) if run.text]))

    def _children(self, element: Element) -> Iterator[FormattedRun]:
        for child in element:
            yield from self._read(child)

    def _read(self, element: Element) -> Iterator[FormattedRun]:
        name = name_of(element)
        if name in _UNSEEN or name.endswith("Pr"):
            return
        if name == "p":
            self._paragraph_style = setting(element, "pPr/pStyle") or ""
            yield from self._children(element)
            if setting(element, "pPr/rPr/del") is None:
                yield FormattedRun(" ")
        elif name == "r":
            yield from self._run(element)
        elif name == "t":
            yield FormattedRun(
                _upright(element.text or "") if element.tag.startswith(_MATH) else element.text or ""
            )
        elif name in _SIGNS:
            yield FormattedRun(_SIGNS[name])
        elif name == "sym":
            is_known = attribute(element, "font") == "Symbol"
            yield (
                FormattedRun(chr(0xF000 | int(attribute(element, "char"), 16) & 0xFF))
                if is_known
                else unread(EMBEDDED)
            )
        elif name in _OBJECTS:
            if not _is_a_line(element):
                yield unread(EMBEDDED)
        elif name == "tbl":
            yield unread(_NESTED_TABLE)
        elif name in ("instrText", "fldSimple") and _DRAWN_FIELD.match(
            attribute(element, "instr") or element.text or ""
        ):
            yield unread(EMBEDDED)
        elif str(element.tag).startswith(_MATH) and name not in _MATH_HOLDERS:
            yield from self._structure(element)
        else:
            yield from self._children(element)

    def _run(self, element: Element) -> Iterator[FormattedRun]:
        settings = self._styles.of_run(element, self._paragraph_style)
        if is_on(settings.get("vanish")):
            return
        # Some raise a power by hand, and not as a superscript.
        rise = settings.get("position", "")
        is_lifted = self._has_text and rise.isdecimal() and int(rise) >= _LEAST_RISE
        for run in self._children(element):
            self._has_text |= not rise and bool(run.text.strip())
            yield replace(
                run,
                is_raised=is_lifted or settings.get("vertAlign") == "superscript",
                is_lowered=settings.get("vertAlign") == "subscript",
                is_struck=is_on(settings.get("strike")) or is_on(settings.get("dstrike")),
                font=settings.get("rFonts", ""),
            )

    def _structure(self, element: Element) -> Iterator[FormattedRun]:
        """A part of an equation, written on one line."""
        name = name_of(element)
        held = [(name_of(child), self.runs(child)) for child in element if not name_of(child).endswith("Pr")]
        runs = [run for _, inner in held for run in inner]
        if not runs:
            return
        texts = [(key, shown(run for run in inner if not run.is_struck).strip()) for key, inner in held]
        part = dict.fromkeys(("e", "num", "den", "sub", "sup", "deg"), "") | dict(texts)
        if all(run.is_struck for run in runs):
            yield from runs
        elif any(run.fault for run in runs) or setting(element, f"{name}Pr/ctrlPr/del") is not None:
            yield unread(UNCLEAR_EQUATION)
        elif name == "d":
            usual = {"begChr": "(", "sepChr": "|", "endChr": ")"}
            stated = {key: setting(element, f"dPr/{key}") for key in usual}
            opening, between, closing = (usual[key] if sign is None else sign for key, sign in stated.items())
            yield FormattedRun(opening + between.join(text for _, text in texts) + closing)
        elif name == "f" and setting(element, "fPr/type") != "noBar" and part["num"] and part["den"]:
            yield _Fraction(f"{_term(part['num'])}/{_term(part['den'])}")
        elif name == "rad" and (part["deg"] in ("", "2") or is_on(setting(element, "radPr/degHide"))):
            yield FormattedRun(f"√({part['e']})")
        elif name in ("sSub", "sSup", "sSubSup"):
            yield FormattedRun(f"({part['e']})" if element.find("{*}e/{*}f") is not None else part["e"])
            yield FormattedRun(part["sub"], is_lowered=True)
            is_simple = re.fullmatch(r"[-+−–]?\d*|[oо∘°'′*]", part["sup"])
            yield (
                FormattedRun(part["sup"], is_raised=True) if is_simple else FormattedRun(f"^({part['sup']})")
            )
        else:
            yield unread(UNCLEAR_EQUATION)


def _term(text: str) -> str:
    return text if _ONE_TERM.fullmatch(text.rstrip("⁰¹²³⁴⁵⁶⁷⁸⁹")) else f"({text})"


def _upright(text: str) -> str:
    """𝑎 as a."""
    return re.sub("[\U0001d400-\U0001d7ffℎ]", lambda letter: unicodedata.normalize("NFKC", letter[0]), text)


def _fractions_apart(runs: list[FormattedRun]) -> Iterator[FormattedRun]:
    """One and a half is 1 1/2, and never 11/2."""
    for at, run in enumerate(runs):
        if not isinstance(run, _Fraction):
            yield run
            continue
        before = "".join(one.text for one in runs[max(at - 3, 0) : at]).rstrip()[-1:]
        after = "".join(one.text for one in runs[at + 1 : at + 4]).lstrip()[:1]
        is_mixed = re.fullmatch(r"[1-9]\d?/[1-9]\d?", run.text)
        if after.isdigit() or (before.isdecimal() and run.text[0].isdigit() and not is_mixed):
            yield unread(UNCLEAR_EQUATION)
        elif before in ("/", "÷"):
            yield FormattedRun(f"({run.text})")
        else:
            yield FormattedRun(f" {run.text}" if before.isalnum() or before == "]" else run.text)


def _is_a_line(drawing: Element) -> bool:
    """Such as the one that splits a table's corner cell."""
    names = {name_of(one) for one in drawing.iter()}
    shapes = {attribute(one, "prst") for one in drawing.iterfind(".//{*}prstGeom")}
    is_line = "line" in names or bool(shapes & {"line", "straightConnector1"})
    return is_line and not names & {"t", "blip", "imagedata", "OLEObject"}
