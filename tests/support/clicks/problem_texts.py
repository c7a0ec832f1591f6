"""Translating a problem, and trying it."""

from tests.support.clicks import Click, case
from tests.support.clicks.authoring import SHAFT, with_own
from web.forms.problem_texts import TranslationsForm


@case("problem_texts.edit")
def another_translation(scene):
    instructor, page = with_own(scene, "/languages/2")
    title = TranslationsForm.name_for(SHAFT.title)
    return Click(
        instructor,
        page,
        "Save",
        {title: "Вал"},
        meanwhile=lambda: instructor.press(page, "Save", {title: "Стальной вал"}),
        refused="now Стальной вал",
    )


def trying(instructor, editor, page):
    def other_modulus():
        source = instructor.get(f"{editor}/file").content.decode()
        instructor.press(f"{editor}/text", "Save", {"text": source.replace("default = 80", "default = 79")})

    return Click(
        instructor,
        page,
        "Check answers",
        {"T1": "1"},
        meanwhile=other_modulus,
        refused="numbers have changed",
    )


@case("problem_trial.show")
def in_the_editor(scene):
    instructor, editor = with_own(scene)
    return trying(instructor, editor, f"{editor}/try")


@case("problem_trial.offered")
def in_the_gallery(scene):
    instructor, editor = with_own(scene)
    sample = instructor.get(f"{editor}/try").link("Problems") + f"/own_{editor.rpartition('/')[2]}"
    return trying(instructor, editor, instructor.get(sample).link("Try as a student"))
