"""Reads a step's row, with its options, its mistakes and its formulas by scheme; and a check's row."""

import re
from functools import partial

from grader.answers import DEFAULT_KIND, kinds
from grader.messages import Message, Refusal, excerpt
from grader.topics import COMMON_MISTAKES
from variants.problem_files.rewriting import Contents
from variants.problem_files.typed import as_unit
from web.forms.whole_problem.entries import LABELS, keys_of
from web.forms.whole_problem.reading import NEEDED, Reading, set_or_drop, unused
from web.forms.whole_problem.rows import Row, kept


def read_step(reading: Reading, row: Row, id: str) -> None:
    entry = reading.contents.setdefault("steps", {}).setdefault(id, {})
    for key in LABELS["step"]:
        reading.stands_for(row, key, "steps", id, key)
    for key, within in (("least", "sensible"), ("start", "over")):
        reading.stands_for(row, key, "steps", id, within)

    keys = _read_kind(reading, row, entry)
    reading.put_texts(row, entry, "label", "heading", "explanation")
    reading.put_symbol(row, entry, id)
    if "unit" in keys:
        reading.put(row, "unit", entry, as_unit)
        _read_limits(reading, row, entry)
    _read_points(reading, row, entry)
    unit = entry.get("unit", "")
    if "tolerance" in keys:
        reading.put(row, "tolerance", entry, lambda text: reading.number(text.removesuffix("%")))
    if "accepts" in keys:
        reading.put(row, "accepts", entry, reading.formula)
    if "over" in keys and reading.is_edited(row, "start", "end"):
        _read_stretch(reading, row, entry)
    if "options" in keys:
        _read_options(reading, row, entry, has_reasons="reasons" in keys)
    if "formula" in keys:
        reading.put(row, "formula", entry, partial(reading.formula, unit=unit))
        reading.put(row, "routes", entry, partial(reading.formulas, unit=unit))
        _read_mistakes(reading, row, id, entry)
    reading.put(row, "schemes", entry, partial(_schemes, reading.contents))
    _read_cases(reading, row, id, kept(row.inner["case"]) if "formula" in keys else [])


def _read_kind(reading: Reading, row: Row, entry: Contents) -> set[str]:
    kind, former = reading.text(row, "kind"), entry.get("kind", DEFAULT_KIND)
    if kind != former:
        for key in {"kind", *keys_of(former)} - keys_of(kind):
            entry.pop(key, None)
        set_or_drop(entry, "kind", kind != DEFAULT_KIND and kind)
        # A question is not shown with its name as a symbol.
        if kinds()[kind].is_conclusion and "formula" in keys_of(kind):
            entry.setdefault("symbol", "")
        elif entry.get("symbol") == "":
            del entry["symbol"]
    return keys_of(kind)


def _read_points(reading: Reading, row: Row, entry: Contents) -> None:
    former = entry.get("points", 1)
    if reading.is_edited(row, "points"):
        with reading.beside(row, "points"):
            if (points := reading.number(reading.text(row, "points") or "1")) != former:
                # 0.0 says that the statement was written to ask for it, and 0 that it never was.
                entry["points"] = points or (0.0 if row.id else 0)


def _read_limits(reading: Reading, row: Row, entry: Contents) -> None:
    if reading.is_edited(row, "may_be_zero"):
        set_or_drop(entry, "may_be_zero", bool(reading.text(row, "may_be_zero")))
    if reading.is_edited(row, "least", "greatest"):
        limits = reading.numbers(row, ("least", "greatest"), entry.get("unit", ""))
        if limits and not 0 <= limits[0] < limits[1]:
            reading.refuse(row, "least", Message("Give two magnitudes without signs, the smaller one first."))
        elif limits is not None:
            set_or_drop(entry, "sensible", limits)


def _read_stretch(reading: Reading, row: Row, entry: Contents) -> None:
    ends = []
    if reading.text(row, "start") or reading.text(row, "end"):
        reading.require(row, "start", "end")
        for key in ("start", "end"):
            ends.append("0")
            with reading.beside(row, key):
                ends[-1] = reading.formula(reading.text(row, key), "m")
    set_or_drop(entry, "over", ends)


def _read_options(reading: Reading, step: Row, entry: Contents, has_reasons: bool) -> None:
    options, reasons, right = dict[str, str](), dict[str, str](), list[str]()
    rows = [row for row in kept(step.inner["option"]) if not reading.is_blank(row, LABELS["option"])]
    for row in rows:
        id = row.id or unused("option-", [*options, *entry.get("options", ())])
        reading.require(row, "text")
        options[id] = reading.prose(row, "text", row.stored.get("text", ""))
        if reading.text(row, "right"):
            right.append(id)
        elif has_reasons:
            reading.require(row, "reason")
            reasons[id] = reading.prose(row, "reason", row.stored.get("reason") or "") or "?"
    if len(rows) < 2:
        reading.refuse(step, "options", Message("Give at least two options."))
    elif has_reasons and not right:
        reading.refuse(step, "options", Message("Tick the right option."))
    elif has_reasons and right[1:] and kinds()[reading.text(step, "kind")].takes_one:
        fault = Message("Tick only one, or choose the kind of question that has several right options.")
        reading.refuse(step, "options", fault)
    entry["options"] = options
    if has_reasons:
        set_or_drop(entry, "reasons", reasons)
        if set(right) != set(entry.get("right", ())):
            entry["right"] = right


def _read_mistakes(reading: Reading, step: Row, step_id: str, entry: Contents) -> None:
    listed = dict(entry.get("mistakes", {}))
    defined: Contents = reading.contents.get("mistakes", {})
    for row in step.inner["mistake"]:
        if row.is_removed:
            del listed[row.id]
    for row in kept(step.inner["mistake"]):
        if reading.is_blank(row, LABELS["mistake"]):
            continue
        id = row.id or reading.text(row, "which")
        if not row.id and id in listed:
            reading.refuse(row, "which", Message("This step has that mistake already."))
            continue
        if not id:
            id = slug_of(reading.text(row, "title"))
            if not id or id in COMMON_MISTAKES or id in defined:
                id = unused("mistake-", defined)
            defined = reading.contents["mistakes"] = defined | {id: {}}
        if id in defined and not reading.text(row, "which"):
            _read_wording(reading, row, id, defined[id])
        reading.stands_for(row, "wrong", "steps", step_id, "mistakes", id)
        reading.require(row, "wrong")
        if reading.is_edited(row, "wrong"):
            with reading.beside(row, "wrong"):
                wrong = reading.formulas(reading.text(row, "wrong"), entry.get("unit", ""))
                listed[id] = wrong[0] if len(wrong) == 1 and not isinstance(listed.get(id), list) else wrong
    set_or_drop(entry, "mistakes", listed)


def _read_wording(reading: Reading, row: Row, id: str, mistake: Contents) -> None:
    """Several steps may show one mistake, and it can be edited at any of them."""
    for key in ("title", "hint"):
        reading.stands_for(row, key, "mistakes", id, key)
        reading.require(row, key)
        stored = row.stored.get(key, "")
        if (text := reading.prose(row, key, stored)) != stored:
            if mistake.get(key, stored) not in (stored, text):
                reading.refuse(row, key, Message("You gave this mistake other words at an earlier step."))
            mistake[key] = text


def _read_cases(reading: Reading, step: Row, id: str, rows: list[Row]) -> None:
    shared, wanted = reading.contents["steps"][id], dict[int, Contents]()
    for row in (row for row in rows if not reading.is_blank(row, LABELS["case"])):
        reading.require(row, "schemes", "formula")
        # From the contents, where renames have been made.
        first = reading.contents["schemes"][row.id]["steps"][id] if row.id else {"routes": []}
        case = {key: first[key] for key in ("formula", "routes") if key in first}
        reading.put(row, "formula", case, partial(reading.formula, unit=shared.get("unit", "")))
        if reading.is_edited(row, "routes"):
            with reading.beside(row, "routes"):
                case["routes"] = reading.formulas(reading.text(row, "routes"), shared.get("unit", ""))
        with reading.beside(row, "schemes"):
            for number in _schemes(reading.contents, reading.text(row, "schemes")):
                if number in wanted:
                    raise Refusal("Scheme {scheme} has another formula above.", scheme=number)
                is_as_stored = number in row.stored.get("schemes", ())
                wanted[number] = {
                    key: each for key, each in case.items() if not is_as_stored or reading.is_edited(row, key)
                }
                for key in ("formula", "routes"):
                    reading.stands_for(row, key, "steps", id, key, scheme=number)
    _write_cases(reading.contents, id, wanted)


def _write_cases(contents: Contents, id: str, wanted: dict[int, Contents]) -> None:
    """`wanted` has every scheme that is to have a formula of its own, with the keys that change."""
    shared = contents["steps"][id]
    for number, table in contents.get("schemes", {}).items():
        own = present = table.get("steps", {}).get(id, {})
        case = wanted.get(int(number))
        if case is None and "formula" in own:
            own = {key: each for key, each in own.items() if key not in ("formula", "routes")}
        elif case:
            is_inherited = "routes" not in own and case.get("routes") == shared.get("routes", [])
            own = own | {key: each for key, each in case.items() if key != "routes" or not is_inherited}
        if own != present:
            steps = dict(table.get("steps", {}))
            set_or_drop(steps, id, own)
            set_or_drop(table, "steps", steps)


def _schemes(contents: Contents, text: str) -> list[int]:
    known, listed = sorted(map(int, contents.get("schemes", ()))), set[int]()
    for item in filter(None, re.split(r"[,;，；、\s]+", re.sub(r"\s*[-–—]\s*", "-", text))):
        span = re.fullmatch(r"([0-9]{1,4})(?:-([0-9]{1,4}))?", item)
        first, last = (int(span[1]), int(span[2] or span[1])) if span else (0, 0)
        if first not in known or last not in known or last < first:
            raise Refusal(
                "“{text}” is not among the schemes. List them like this: 1, 3–5.", text=excerpt(item)
            )
        listed.update(number for number in known if first <= number <= last)
    if not listed:
        raise Refusal(NEEDED)
    return sorted(listed)


def read_check(reading: Reading, row: Row) -> None:
    checks = reading.contents.setdefault("checks", {})
    id = row.id or unused("check-", checks)
    entry = checks.setdefault(id, {})
    for key in LABELS["check"]:
        reading.stands_for(row, key, "checks", id, key)
    reading.put(row, "holds", entry, reading.formula)
    reading.put_texts(row, entry, "message")
    if reading.is_edited(row, "refuse"):
        set_or_drop(entry, "refuse", bool(reading.text(row, "refuse")))


def slug_of(title: str) -> str:
    """Empty for a title that is not in plain Latin letters."""
    letters_are_plain = all(each.isascii() for each in title if each.isalpha())
    return "-".join(re.findall("[a-z0-9]+", title.lower()))[:50].strip("-") if letters_are_plain else ""
