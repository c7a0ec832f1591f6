"""The form itself: its fields, the buttons that rearrange it, and what it makes of the problem."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any

from flask import request
from flask.typing import ResponseReturnValue

from grader.answers import DEFAULT_KIND
from grader.messages import Message, Refusal
from grader.mistakes import Mistake
from grader.topics import COMMON_MISTAKES
from sheets.translation import _, current_language, translate, use_language
from variants.adapting.comments import with_comments
from variants.problem_files.loading import load_problem
from variants.problem_files.rewriting import rewritten
from web.edited_problem import EditorForm
from web.forms.base import Texts
from web.forms.fields import Choice, Text, TextLine
from web.forms.whole_problem.contents import Outline, read_whole
from web.forms.whole_problem.entries import KINDS, LABELS, RARE_KINDS, keys_of, widget_for
from web.forms.whole_problem.findings import Findings
from web.forms.whole_problem.rows import Arrangement, Row, kept

_FIRST_OPTIONS = 3
_FIRST_FIELDS = {"given": "name", "step": "name", "check": "holds", "case": "schemes"}
_FIRST_FIELDS |= {"option": "text", "mistake": "wrong"}


class WholeProblemForm(EditorForm):
    title = TextLine(Message("Title"))
    sample = Choice(Message("Scheme of the sample"))

    def more_fields(self) -> Iterator[tuple[str, Any]]:
        self.arrangement = Arrangement.posted(request.form)
        self.focus, self._begun = "", dict[str, str]()  # the field to go to, and what added rows start with
        self._drawn: set[str] = set()
        self._owners: dict[str, str] = {}  # of the faults that stand beside no one field
        self._outlines: dict[tuple[str, str], Outline] = {}
        self._rearrange(*request.form.get("action", "").partition(" ")[::2])
        self.outline = self._stored_outline()
        for number in self.outline.statements:
            label = _("Statement of scheme {scheme}", scheme=number) if number else _("Statement")
            yield f"statement-{number}", Text(label)
        for row in (*self.outline.givens, *self.outline.steps, *self.outline.checks):
            # A field's label tells of it away from its row, so it names the row.
            name = "" if row.sort == "check" else request.form.get(row.field("name"), row.id).strip()
            self._owners |= dict.fromkeys((row.field("row"), row.field("options")), name or _("Steps"))
            for each in row.with_inner:
                for key, words in LABELS[each.sort].items():
                    yield each.field(key), self._field(each, key, words.at(name) if name else words)

    def _field(self, row: Row, key: str, words: Message) -> Any:
        if key == "kind":
            rare = {kind: name for kind, name in RARE_KINDS.items() if kind == row.stored.get("kind")}
            return Choice(words, options=KINDS | rare)
        if key == "which" and not row.id:
            return Choice(words, options=lambda: self._mistake_options)
        return widget_for(row, key)(words, render_kw={"maxlength": False})

    @cached_property
    def _mistake_options(self) -> dict[str, str]:
        titles = {id: translate(each.title) for id, each in self.mistakes.items()}
        listed = sorted(titles, key=lambda id: (id in COMMON_MISTAKES, titles[id]))
        return {"": _("A new one")} | {id: titles[id] for id in listed}

    @property
    def mistakes(self) -> Mapping[str, Mistake]:
        return self.subject.problem.mistakes

    def prepare(self) -> None:
        self.labels = LABELS
        self.sample.offer({number: str(number) for number in self.subject.problem.schemes})

    def _rearrange(self, action: str, target: str) -> None:
        arrangement = self.arrangement
        if self.subject.is_new and request.method == "GET":
            arrangement.add("")
            arrangement.add("step-")
        added = ""
        if action == "add":
            added = arrangement.add(target)
        elif action == "define":
            added = arrangement.add("")
            self._begun[f"name-{added}"] = target
        elif action == "question":
            added = arrangement.add("step-")
            self._begun[f"kind-{added}"] = "single_choice"
        elif action == "remove":
            arrangement.removed.append(target)
        elif action == "restore":
            arrangement.removed = [each for each in arrangement.removed if each != target]
        self._concerned = {added, target}
        outline = Outline.of(self.subject, arrangement)
        if action in ("up", "down"):
            arrangement.move(outline.steps, target, -1 if action == "up" else 1)
        for row in outline.rows:
            if row.token == added:
                first = {"define": "unit", "question": "label"}.get(action, _FIRST_FIELDS[row.sort])
                self.focus = row.field(first)
        for row in outline.steps:
            kind = self._begun.get(row.field("kind")) or request.form.get(row.field("kind"), "")
            if kind in KINDS and "options" in keys_of(kind) and not row.inner["option"]:
                for _count in range(_FIRST_OPTIONS):
                    arrangement.add(row.prefix("option"))

    def _stored_outline(self) -> Outline:
        """Of the subject as it was last read. It is asked for several times in one request."""
        key = (self.subject.problem.source, current_language())
        if key not in self._outlines:
            self._outlines[key] = Outline.of(self.subject, self.arrangement)
        return self._outlines[key]

    def stored(self) -> Texts:
        outline = self._stored_outline()
        new = {row.field(key) for row in outline.rows if not row.id for key in LABELS[row.sort]}
        return {name: text for name, text in outline.shown.items() if name not in new}

    def initial(self) -> Texts:
        return self._stored_outline().shown | self._begun

    def facts(self) -> dict[str, str]:
        contents = self._stored_outline().contents
        listed = {_("The givens"): "givens", _("Steps"): "steps"}
        return super().facts() | {label: ", ".join(contents.get(key, ())) for label, key in listed.items()}

    def name_of(self, row: Row) -> str:
        return str(self[row.field("name")].data or row.id).strip()

    def keys_of(self, row: Row) -> set[str]:
        return keys_of(self._kind_of(row))

    def _kind_of(self, row: Row) -> str:
        kind = self[row.field("kind")].data
        return str(kind if kind in KINDS else row.stored.get("kind", DEFAULT_KIND))

    @cached_property
    def _texts(self) -> dict[str, str]:
        texts = {field.name: "y" if field.data is True else field.data or "" for field in self}
        texts |= {row.field("kind"): self._kind_of(row) for row in self.outline.steps}
        return {name: text.replace("\r\n", "\n") for name, text in texts.items()}

    def drawn(self, name: str) -> Any:
        """The field, for the page to show."""
        self._drawn.add(name)
        return self[name]

    def out_of_sight(self) -> Iterator[tuple[str, str]]:
        """What the page must carry unseen, so that a row can be put back, or a step's kind changed back."""
        for name, shown in self._findings.reading.shown.items():
            if name not in self._drawn and (self._texts[name] != shown or self[name].data is True):
                yield name, self._texts[name]

    @cached_property
    def _findings(self) -> Findings:
        # Numbers are read, and texts compared, in the language that the page was opened in.
        with use_language(self._language):
            return Findings(self.outline, *read_whole(self.outline, self._texts))

    def findings(self) -> Findings:
        """For the page. Nothing is a fault until the form has been sent: a new problem's is all blanks."""
        findings, schemes = self._findings, self.subject.problem.schemes
        findings.try_sample(
            next((x for x in schemes if str(x) == self.sample.data), next(iter(schemes), None))
        )
        if request.method == "GET":
            findings.faults.clear()
            findings.loose.clear()
        return findings

    def save(self) -> ResponseReturnValue:
        findings, edited = self._findings, self.subject
        try:
            if not findings.faults:
                source = edited.problem.source
                text = with_comments(rewritten(source, findings.reading.contents), source)
                findings.require_numbers(changed := load_problem(text, ""))
            if not findings.faults:
                return edited.save(changed, lambda stored: stored.url(".edit"))
        except Refusal as refusal:
            findings.place(refusal.messages)
        findings.loaded()
        placed = (fault.at(self._title_of(name)) for name, fault in findings.faults.items())
        raise Refusal(*placed, *findings.loose)

    def _title_of(self, name: str) -> str:
        return self._owners.get(name) or str(self[name].label.text)

    def is_at_hand(self, row: Row) -> bool:
        """Whether it is to be unfolded: it is still blank, or the button that was pressed concerns it."""
        tokens = {each.token for each in row.with_inner}
        is_blank = not (row.id or row.token in self._findings.names or row.sort == "check")
        return is_blank or bool(tokens & self._concerned)

    def has_fault(self, row: Row, *keys: str) -> bool:
        """In those fields, or else anywhere in the row."""
        faults = self._findings.faults
        inner = () if keys else kept(row.with_inner[1:])
        names = map(row.field, keys or (*LABELS[row.sort], "row", "options"))
        return any(name in faults for name in names) or any(map(self.has_fault, inner))
