"""An author's own texts in each language."""

import re
from pathlib import Path

import pytest

from gradebook.authoring.own_problems import add_problem, open_problem
from gradebook.teaching.assignments import create_assignment
from grader.asking.pruning import PLACEHOLDER
from grader.messages import Refusal
from grader.reading.numbers import LANGUAGES
from sheets.statement import statement_of
from sheets.text import as_plain
from sheets.translation import LANGUAGE_NAMES, _, translate, translated, use_language
from tests.support.courses import SampleCourse
from variants.adapting.translations import translations_of, with_translations
from variants.catalogue import built_in_problem
from variants.problem_files.editing import with_points
from variants.problem_files.loading import load_problem
from variants.sampling import draw_variants, sample_variant
from web.forms.problem_texts import TranslationsForm

# Every text for people has the word “xx”.
SOURCE = """
format = 1
id = "rod"
title = "xx title"
statement = "xx rod with {A} carries {F}. xx find the stress and the elongation."
questions = ["xx find the stress and the elongation."]
conditions = "xx conditions."

[givens]
F = { label = "xx force", unit = "kN", range = { from = 10, to = 900, step = 1 } }
A = { unit = "cm^2", choices = [4, 5, 8, 9] }

[mistakes.doubled]
title = "xx doubled"
hint = "xx hint {with braces!}"

[steps.sigma]
heading = "xx heading"
label = "xx stress"
unit = "MPa"
formula = "F / A"
explanation = "xx it is {sigma.value}."
mistakes.doubled = "3 * sigma"

[steps.u]
label = "xx elongation"
unit = "mm"
formula = "sigma / '200 GPa' * '1 m'"

[steps.sort]
label = "xx what is it?"
kind = "single_choice"
options = { pull = "xx tension", push = "xx compression" }
right = ["pull"]
reasons = { push = "xx reason" }

[diagrams.N]
label = "xx diagram"
unit = "MPa"
pieces = ["sigma"]
"""
EXAMPLE = (Path(__file__).parents[2] / "examples" / "stepped-bar.toml").read_text(encoding="utf-8")
PICTURE = EXAMPLE[EXAMPLE.index("\ndata =") :]
SOURCE += f'[figures.picture]\nkind = "image"\ncaption = "xx caption"\ndescription = "xx picture"{PICTURE}'
ROD = load_problem(SOURCE, "rod")
field = TranslationsForm.name_for


def marked_with(word, problem=ROD, language="en"):
    texts = translations_of(problem, language).originals
    return with_translations(problem, language, {text: text.replace("xx", word) for text in texts})


def course_with(database, name, problem):
    course = SampleCourse(database, name, issued=False)
    variants = draw_variants(problem, 3, "seed")
    course.assignment = create_assignment(*course.as_instructor, course.id, "Rod", 3, variants, "seed")
    return course


def wording(problem, language):
    with use_language(language):
        return " ".join(map(as_plain, statement_of(sample_variant(problem)).paragraphs))


@pytest.fixture
def editor(course):
    return f"/edit/problem/{add_problem(*course.as_instructor, course.id, ROD)}"


@pytest.fixture
def stored(course, editor):
    return lambda: open_problem(*course.as_instructor, int(editor.rpartition("/")[2]))[0]


def test_a_file_may_have_every_language_of_the_pages():
    assert tuple(LANGUAGE_NAMES) == LANGUAGES


def test_each_reader_gets_their_own_problems_texts_everywhere(database, visit):
    """The three problems have the same originals, and follow each other in one process."""
    for word, problem in (("yy", marked_with("yy")), ("xx", ROD), ("zz", marked_with("zz"))):
        course = course_with(database, word[0], problem)
        course.issue()
        work, staff = course.work(), visit().sign_in(course.instructor)
        stress = work.variant.givens["F"] / work.variant.givens["A"] * 10
        course.submit({"sigma": f"{3 * stress:.4f}", "sort": "push"})
        assignment = f"/assignments/{course.assignment.id}"
        attempt, student = f"/review/{work.id}/attempts/1", visit().enter(course.students[0])
        pages = [
            student.get(f"/work/{work.id}"),
            staff.get(attempt),
            staff.get(f"/parts/{work.part_id}/variants/1"),
            staff.get(f"{assignment}/insights"),
            staff.get(staff.get(assignment).link("Print handouts")),
            staff.get(next(x["href"] for x in staff.get(attempt).html.select("a[href$='.pdf']"))),
        ]
        for page in pages:
            assert set(re.findall(r"\b(xx|yy|zz) ", page.source or page.text)) == {word}, page.path
        shown = " ".join(page.text for page in pages)
        for text in translations_of(ROD, "en").originals.keys() - {"xx conditions."}:
            assert PLACEHOLDER.split(text)[0].replace("xx", word) in shown


def test_a_translation_reaches_no_other_language_and_no_page():
    problem = load_problem(SOURCE.replace("xx title", "Save"), "rod")
    problem = with_translations(problem, "ru", {"Save": "Спасение", "xx doubled": "Вдвое"})
    with use_language("ru"):
        assert (translated(problem.title), _("Save")) == ("Спасение", "Сохранить")
    with use_language("zh"):
        assert translate(problem.mistakes["doubled"].title) == "xx doubled"


def test_a_translated_statement_follows_the_steps_that_are_asked():
    def without_elongation(problem):
        return wording(load_problem(with_points(problem.source, {"u": 0}), "rod"), "vi")

    shown = without_elongation(marked_with("yy", language="vi"))
    assert "yy conditions." in shown and "elongation" not in shown and "xx" not in shown
    statement = ROD.layout(None).statement
    shown = without_elongation(with_translations(ROD, "vi", {statement: "yy {A}, {F}. yy all."}))
    with use_language("vi"):
        assert "yy all." in shown and shown.endswith(_("Not asked this time: {steps}", steps="u"))


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ('original = "{F}"\nru = "{F} {sigma}"', "translations.1: ru: The original has no {sigma}"),
        ('original = "{F} {A}"\nru = "{F.value}"', "must have {A}"),
        ('original = "$F$"\nru = "$F"', "A dollar sign is missing"),
        ('original = "a"\nfr = "b"', "“fr” is not a known key"),
        ('ru = "b"', "“original” is missing"),
        ('original = "a"\n[translations.2]\noriginal = "a "', "already translates"),
        (f'original = "xx title"\nru = "{"я" * 601}"', "title: This is too long: the limit is 600"),
    ],
    ids=range(7),
)
def test_a_faulty_translation_in_a_file_is_refused(entry, cause):
    with pytest.raises(Refusal, match=re.escape(cause)):
        load_problem(f"{SOURCE}\n[translations.1]\n{entry}", "rod")


def test_faults_stand_beside_their_fields_and_nothing_is_saved(instructor, editor, stored):
    typed = {
        field(ROD.layout(None).statement): "Стержень {A}, {F}. Найдите всё.",
        field("xx find the stress and the elongation."): "Найдите.",
        field("xx caption"): "Ответ {sigma}",
        field("xx tension"): "Одно",
        field("xx compression"): "Одно",
    }
    page = instructor.press(f"{editor}/languages/2", "Save", typed)
    notes = [page.html.find(id=f"{name}-fault").text for name in typed]
    assert notes[0] == "" and "word for word" in notes[1] and "no {sigma}" in notes[2]
    assert all("same words" in note for note in notes[3:])
    assert (
        page.status == 422 and typed.items() <= {x: y[0] for x, y in page.filled("Save")[1].items()}.items()
    )
    assert stored().source == SOURCE


def test_a_changed_original_keeps_its_translations_aside(instructor, editor, stored):
    russian, chinese = f"{editor}/languages/2", f"{editor}/languages/4"
    opened = instructor.get(russian)
    instructor.press(chinese, "Save", {field("xx stress"): "应力"})
    instructor.press(russian, "Save", {field("xx stress"): "Напряжение"})
    instructor.press(opened, "Save", {field("xx title"): "Стержень"})
    opened = instructor.get(russian)
    source = stored().source.replace('label = "xx stress"', 'label = "xx peak"')
    instructor.press(f"{editor}/text", "Save", {"text": source})
    with use_language("ru"):
        assert translated(stored().title) == "Стержень"
        assert translated(stored().layout(None).steps["sigma"].label) == "xx peak"

    late = instructor.press(opened, "Save", {field("xx stress"): "Поздно"})
    assert late.status != 200 and "Поздно" in late.text
    taken = instructor.press(russian, "Start from it")
    assert "Saved" in instructor.press(taken, "Save").text
    assert translations_of(stored(), "ru").current["xx peak"] == "Напряжение"
    assert not translations_of(stored(), "ru").outdated
    assert "应力" in instructor.get(chinese).html.select_one(".translation .outdated").text
    instructor.press(chinese, "Save", {"discard": field("xx stress")})
    assert "xx stress" not in stored().source


def test_built_in_translations_are_shown_and_not_stored(course, instructor):
    problem = built_in_problem("shaft-design")
    own = add_problem(*course.as_instructor, course.id, problem)
    page = instructor.get(f"/edit/problem/{own}/languages/2")
    with use_language("ru"):
        assert page.html.find(id=field(problem.title)).text.strip() == translated(problem.title)
    assert "Saved" in instructor.press(page, "Save").text
    assert open_problem(*course.as_instructor, own)[0].source == problem.source


def test_a_fault_in_the_text_names_its_line(instructor, editor):
    page = instructor.press(f"{editor}/text", "Save", {"text": SOURCE.replace('"F / A"', '"F / B"')})
    assert f"(line {SOURCE.splitlines().index('[steps.sigma]') + 1})" in page.notices[0]
