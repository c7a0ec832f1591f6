"""The base of staff's forms. It keeps a form that was opened before a newer change from undoing that change."""

import hashlib
import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass
from difflib import unified_diff
from typing import Any, Generic, Self, TypeVar

from flask import flash, redirect, render_template, request
from flask.typing import ResponseReturnValue
from werkzeug.datastructures import MultiDict
from werkzeug.exceptions import BadRequest
from wtforms import Form
from wtforms.form import BaseForm

from gradebook.database import before_first_write
from grader.messages import Message, Refusal
from sheets.translation import LANGUAGE_NAMES, _, current_language, use_language
from web.forms import flash_all
from web.forms.fields import Field, Flag, Ticks

Subject = TypeVar("Subject")
Outcome = TypeVar("Outcome")
Texts = Mapping[str, str | Sequence[str]]

_LONGEST_KEPT = 300  # of a longer text, a form carries only a digest
_DIGEST = "\N{OBJECT REPLACEMENT CHARACTER}"
_MOST_LINES = 40
_MOST_FACTS = 30  # the others are carried as one


@dataclass(frozen=True)
class Change:
    what: Message
    lines: Sequence[str] = ()  # of a long text: how the form's differs from the stored one


@dataclass(frozen=True)
class _Seen:
    """What a form's page showed. Blanks are left out."""

    language: str
    fields: dict[str, str]
    facts: dict[str, str]


class _Stale(Exception):
    pass


class StaffForm(Form, Generic[Subject]):
    """A subclass declares its fields, and says in `stored` and `facts` what the page shows of its subject.

    `read` gives the subject. It is called again just before saving, while no other form can be saved, so it must
    be quick. One that only returns what it has already leaves that last check to the use case.
    """

    saves = True  # and says so if it has not
    merges = False  # its fields stand apart, so a newer change matters only in one that is edited

    def __init__(self, read: Callable[[], Subject]) -> None:
        self._read, self.subject = read, read()
        self.faults: Sequence[Message] = ()
        self.changes: Sequence[Change] = ()
        self._language = current_language()
        super().__init__()
        for name, field in self.more_fields():
            BaseForm.__setitem__(self, name, field)  # Form itself takes fields only from its class
        self.prepare()
        self._fill({})

    @classmethod
    def of(cls, subject: Subject) -> Self:
        """For a form that is only shown, or whose subject is slow to read."""
        return cls(lambda: subject)

    def more_fields(self) -> Iterable[tuple[str, Any]]:
        """Those that depend on the subject."""
        return ()

    def prepare(self) -> None:
        """For options and labels that depend on the subject."""

    def initial(self) -> Texts:
        """By name, what fields start with that show nothing stored."""
        return {}

    def stored(self) -> Texts:
        """By name, the texts of the fields that show what is stored."""
        return {}

    def facts(self) -> Mapping[str, str]:
        """By label, whatever else the user relies on when sending the form."""
        return {}

    @property
    def seen(self) -> str:
        return json.dumps(asdict(self._present()), ensure_ascii=False, separators=(",", ":"))

    @property
    def has_typed_fields(self) -> bool:
        return any(field.label.text for field in self)

    @property
    def status(self) -> int:
        return 409 if self.changes else 422 if self.faults else 200

    def submit(self, save: Callable[[], ResponseReturnValue | None]) -> ResponseReturnValue | None:
        """What `save` returns. None for a GET or a refusal: the form is then to be shown, with what was typed."""
        if request.method != "POST":
            return None
        seen, typed = _posted_seen(), self._typed()
        self._language = seen.language if seen else self._language
        edited = {
            name: text for name, text in typed.items() if not seen or _kept(text) != seen.fields.get(name, "")
        }
        typed = edited if self.merges else typed

        def check(subject: Subject) -> None:
            self.subject = subject
            if seen and (changes := self._changes_since(seen, typed)):
                self.changes = changes
                raise _Stale

        try:
            check(self.subject)
            self._fill(typed)
            self._require_valid()
            with before_first_write(lambda _connection: check(self._read())):
                return save()
        except _Stale:
            self._fill(edited)
        except Refusal as refusal:
            self.faults = refusal.messages
        return None

    def preview(self, work_out: Callable[[], Outcome]) -> Outcome | None:
        """For a form that only leads to a preview, and travels in its address. None if it is refused."""
        if request.method == "GET" and not request.args:
            return None
        self._fill({name: request.values.getlist(name) for name in self._all() if name in request.values})
        try:
            self._require_valid()
            return work_out()
        except Refusal as refusal:
            self.faults = refusal.messages
            return None

    def press(self, save: Callable[[], ResponseReturnValue | None], back: str) -> ResponseReturnValue:
        """For a form with nothing typed in it, whose outcome is told on the page `back`, unless `save` has a reply."""
        if reply := self.submit(save):
            return reply
        if self.changes:
            flash(_("Nothing was done, because this has changed since the page was opened:"), "warning")
            flash_all(tuple(change.what for change in self.changes), "warning")
        flash_all(tuple(self.faults), "fault")
        return redirect(back)

    def page(self, template: str, **values: object) -> ResponseReturnValue:
        return render_template(template, form=self, **values), self.status

    def value_of(self, name: str) -> Any:
        """For a field that depends on the subject."""
        field: Any = self[name]
        return field.value

    def _all(self) -> dict[str, Field[Any]]:
        return {field.name: field for field in self if isinstance(field, Field)}

    def _typed(self) -> Texts:
        """A field that is not sent stays as it is. Only a box is not sent when it is cleared."""
        return {
            name: request.form.getlist(name)
            for name, field in self._all().items()
            if name in request.form or isinstance(field, Flag | Ticks)
        }

    def _fill(self, typed: Texts) -> None:
        with use_language(self._language):
            self.process(MultiDict({**self.initial(), **self.stored(), **typed}))

    def _require_valid(self) -> None:
        with use_language(self._language):
            if not self.validate():
                causes: list[tuple[Any, object]] = [
                    (each, field.label.text) for field in self for each in field.errors
                ]
                raise Refusal(*(cause.at(label) for cause, label in causes))

    def _present(self) -> _Seen:
        """In the language that the form was opened in, since numbers are written differently in others."""
        with use_language(self._language):
            listed = list(self.facts().items())
            others = {_("Others"): digest(repr(listed[_MOST_FACTS:]))} if listed[_MOST_FACTS:] else {}
            shown = (self.stored(), dict(listed[:_MOST_FACTS]) | others)
        fields, facts = (
            {name: kept for name, text in each.items() if (kept := _kept(text))} for each in shown
        )
        return _Seen(self._language, fields, facts)

    def _changes_since(self, seen: _Seen, typed: Texts) -> list[Change]:
        present, changes = self._present(), []
        for name, field in self._all().items():
            old, new = seen.fields.get(name, ""), present.fields.get(name, "")
            if old == new or new == _kept(typed.get(name, new)):
                continue
            what, lines = _changed(str(field.label.text), field.in_words(old), field.in_words(new)), []
            if _DIGEST in (old[:1], new[:1]) and _kept(typed[name]) != old:
                with use_language(self._language):
                    lines = _differing_lines(_joined(self.stored().get(name, "")), _joined(typed[name]))
            changes.append(Change(what, lines))
        for label in seen.facts | present.facts:
            if (old := seen.facts.get(label, "")) != (new := present.facts.get(label, "")):
                changes.append(Change(_changed(label, old, new)))
        return changes


class NewForm(StaffForm[None]):
    """One that rests on nothing stored."""

    def __init__(self) -> None:
        super().__init__(lambda: None)


def digest(text: str) -> str:
    """For a fact that is to be compared, but not shown."""
    return _DIGEST + hashlib.sha256(text.encode()).hexdigest()[:16]


def _joined(texts: str | Sequence[str]) -> str:
    text = texts if isinstance(texts, str) else "\n".join(sorted(texts))
    return text.replace("\r\n", "\n").strip()


def _kept(texts: str | Sequence[str]) -> str:
    text = _joined(texts)
    return digest(text) if len(text) > _LONGEST_KEPT else text


def _changed(label: str, old: str, new: str) -> Message:
    if _DIGEST in (old[:1], new[:1]):
        return Message("{setting}: changed.", setting=label)
    none, old, new = Message("none"), old.rstrip(".。"), new.rstrip(".。")
    return Message("{setting}: was {old}, now {new}.", setting=label, old=old or none, new=new or none)


def _differing_lines(stored: str, typed: str) -> list[str]:
    lines = unified_diff(
        stored.splitlines(), typed.splitlines(), _("Stored now"), _("Yours"), n=0, lineterm=""
    )
    return [line for line in lines if not line.startswith("@@")][:_MOST_LINES]


def _posted_seen() -> _Seen | None:
    if "form-seen" not in request.form:
        return None
    with suppress(ValueError, TypeError, AttributeError, RecursionError):
        seen = _Seen(**json.loads(request.form["form-seen"]))
        texts = [*seen.fields.values(), *seen.facts.values()]
        if seen.language in LANGUAGE_NAMES and all(isinstance(text, str) for text in texts):
            return seen
    raise BadRequest
