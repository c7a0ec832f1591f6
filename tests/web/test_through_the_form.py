"""Every built-in problem goes through the form for the whole problem, and comes back with the same key and marks."""

import random
import re
from html.parser import HTMLParser

import pytest

from gradebook.authoring.own_problems import add_problem, open_problem
from grader.formulas.parsing import parse_formula
from grader.marking import mark
from grader.reading.answers import read_sheet
from grader.solving import Variant, solve
from sheets.problem_check import Findings
from variants.catalogue import built_in_paths, built_in_problem
from variants.problem_files.rewriting import contents_of
from variants.sampling import sample_variant
from variants.simulated_students import SimulatedStudent, mistaken_students

IDS = sorted(built_in_paths())
FORMULAS = ("formula-", "routes-", "wrong-", "holds-", "accepts-")
EDITS = {
    "name-": lambda text: f"{text}_new",
    "formula-": lambda text: f"({text})",
    "holds-": lambda text: f"({text}) and 1 < 2",
    "wrong-": lambda text: f"3 * ({text.splitlines()[0]})",
    "label-": lambda text: "Other words",
    "hint-": lambda text: "Another hint",
    "to-": lambda text: text + "0",
}


class SentFields(HTMLParser):
    """What a browser would send. A tree of pages this large would take most of the test's time."""

    def __init__(self):
        super().__init__()
        self.fields, self.typed_in, self._open = {}, [], None

    def handle_starttag(self, tag, attributes):
        found = dict(attributes)
        if tag in ("textarea", "select"):
            self._open = (tag, found["name"])
        if tag == "textarea" or found.get("type") == "text":
            self.typed_in.append(found["name"])
        if tag in ("textarea", "input") and (found.get("type") != "checkbox" or "checked" in found):
            self.fields[found["name"]] = found.get("value", "")
        if tag == "option" and "selected" in found:
            self.fields[self._open[1]] = found["value"]

    def handle_data(self, text):
        if self._open and self._open[0] == "textarea":
            self.fields[self._open[1]] = text.removeprefix("\r\n")

    def handle_endtag(self, tag):
        self._open = self._open if tag == "option" else None


class Editor:
    def __init__(self, course, instructor, id):
        self.course, self.instructor = course, instructor
        self.own = add_problem(*course.as_instructor, course.id, built_in_problem(id))

    def fields(self):
        form = SentFields()
        form.feed(self.instructor.get(f"/edit/problem/{self.own}").source.partition("data-editor")[2])
        self.typed_in = form.typed_in
        return form.fields | {"action": "save", "form-id": ""}

    def save(self, fields):
        reply = self.instructor.post(f"/edit/problem/{self.own}", fields, follow_redirects=False)
        assert reply.status == 302, reply.notices
        return open_problem(*self.course.as_instructor, self.own)[0]


@pytest.fixture
def editor(course, instructor, id, monkeypatch):
    # The self-test on saving takes seconds. Keys and marks are compared here instead.
    monkeypatch.setattr("web.edited_problem.check_problem", lambda *_: Findings())
    return Editor(course, instructor, id)


def assert_same_problem(original, returned, seed):
    """All that the file says, and then in one scheme the key and the marks of sheets with slips and mistakes."""
    assert meaning_of(contents_of(returned.source)) == meaning_of(contents_of(original.source))
    assert comments_in(returned) == comments_in(original)
    chance = random.Random(seed)
    sample = sample_variant(original, chance.choice(original.schemes or (None,)))
    twin = Variant(returned, sample.label, sample.givens)
    assert solve(twin).answers == solve(sample).answers
    numbers = [step.id for step in sample.layout.asked if step.kind.is_continuous]
    mistaken = [student for _, student in mistaken_students(sample.layout)]
    slipped = SimulatedStudent(slips={id: lambda value: value * 1.37 for id in numbers[:1]})
    for student in (slipped, *chance.sample(mistaken, min(2, len(mistaken)))):
        typed = student.sheet(sample)
        marks = [mark(each, read_sheet(each.layout, typed, "en")).steps for each in (sample, twin)]
        assert marks[0] == marks[1]


def retyped(name, text, language):
    """Any difference makes the form read a field. Formulas are also typed as a student would."""
    if name.startswith(FORMULAS):
        text = re.sub(r"\^2(?![\d.])", "²", text.replace(" * ", "·").replace("<=", "≤"))
        text = re.sub(r"(?<=\d)\.(?=\d)", ",", text.replace(", ", "; ")) if language == "ru" else text
    return text + " "


@pytest.mark.parametrize("id", IDS)
def test_untouched_retyped_or_edited_and_undone_it_is_the_same_problem(editor, instructor, id):
    original = built_in_problem(id)
    for language in ("ru", "en"):
        instructor.post("/language", {"language": language, "next": "/sign-in"}, follow_redirects=False)
        stored, fields = open_problem(*editor.course.as_instructor, editor.own)[0], editor.fields()
        assert editor.save(fields).source == stored.source
        assert {"title", *(f"name-{given}" for given in original.givens)} <= set(editor.typed_in)
        returned = editor.save(
            fields | {name: retyped(name, fields[name], language) for name in editor.typed_in}
        )
        assert_same_problem(original, returned, id)
    del fields["form-seen"]  # it would tell that the page is older than the last save
    assert_same_problem(original, edited_and_undone(editor, fields, returned, random.Random(id)), id)


def edited_and_undone(editor, fields, stored, chance):
    edits = {}
    for start, edit in EDITS.items():
        names = [name for name in editor.typed_in if name.startswith(start) and fields[name]]
        edits |= {name: edit(fields[name]) for name in chance.sample(names, min(2, len(names)))}
    assert meaning_of(contents_of(editor.save(fields | edits).source)) != meaning_of(
        contents_of(stored.source)
    )

    renamed = [fields[name] for name in edits if name.startswith("name-")]

    def now(name):
        for old in renamed:
            name = re.sub(rf"^(\w+-(step-)?{old})(?=-|$)", r"\1_new", name)
        return name

    return editor.save(editor.fields() | {now(name): fields[name] for name in edits})


def meaning_of(value, is_formula=False):
    """A formula may come back in another spelling. A renamed text leaves its translations in the file."""
    if isinstance(value, dict):
        spelt = {"formula", "routes", "holds", "accepts"} | (set() if "format" in value else {"mistakes"})
        listed = (key for key in value if key != "translations")
        return {key: meaning_of(value[key], is_formula or key in spelt) for key in listed}
    if isinstance(value, list):
        return [meaning_of(each, is_formula) for each in value]
    return parse_formula(value) if is_formula else value.strip() if isinstance(value, str) else value


def comments_in(problem):
    return sorted(re.findall(r"(?m)(?:^| )(# .*)", problem.source))
