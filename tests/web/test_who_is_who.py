"""A row of a list that may or may not be a known student."""

import pytest

from tests.support.courses import SampleCourse

GROUP_A = "id,name,group\n1,Nguyễn Văn Mẫu,A\n2,Nguyễn Thị Thử,A\n3,Trần Văn Giả,A\n"
GROUP_B = "id,name,group\n1,Nguyễn Văn Nháp,B\n2,Nguyễn Thị Ảo,B\n3,Trần Văn Bịa,B\n"
NAMES = "name\nIvan Probe\nAda Example\nBo Sample\n"


def without_groups(text):
    return "".join(line.rpartition(",")[0] + "\n" for line in text.splitlines())


class Importer:
    def __init__(self, database, visit, first):
        self.course = SampleCourse(database, roster=first.encode(), issued=False)
        self.browser = visit().sign_in(self.course.instructor)

    def preview(self, text):
        return self.browser.post(f"/courses/{self.course.id}/students", {"pasted": text})

    def answer(self, page, typed):
        return self.browser.press(page, "Update the preview", typed)

    def save(self, page):
        return self.browser.press(page, "Save the roster")

    @property
    def people(self):
        return [(each.code, each.name) for each in self.course.students]


@pytest.fixture
def having(database, visit):
    return lambda first: Importer(database, visit, first)


def open_questions(page):
    return len(page.html.select(".who.open"))


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("name,group\nIvan Probe,A\nAda Example,A\n", "id,name\n5001,Ivan Probe\n5002,Cy Dummy\n"),
        ("id,name\n5001,Ivan Probe\n5002,Ada Example\n", "name,group\nIvan Probe,B\nCy Dummy,B\n"),
        ("name\nIvan Probe\nAda Example\n", "name\nIvan Probe\nCy Dummy\n"),
        ("id,name\n5001,Ada Example\n5002,Bo Sample\n", "id,name\n5001,Ivan Probe\n5003,Cy Dummy\n"),
    ],
)
@pytest.mark.parametrize("is_same", [True, False])
def test_a_name_alone_or_an_id_alone_is_asked_about(having, first, second, is_same):
    importer = having(first)
    known, page = importer.course.students[0], importer.preview(second)
    assert not page.html.select("[name=save]")
    assert open_questions(page) == 1 and not page.html.select("#who [checked]")
    importer.browser.press(page, "Update the preview", {"save": ""})
    assert len(importer.people) == 2

    importer.save(importer.answer(page, {"who-0": str(known.id) if is_same else "another"}))
    after = importer.course.students
    assert len(after) == (3 if is_same else 4)
    assert (after[0].name, after[0].link_token) == ("Ivan Probe" if is_same else known.name, known.link_token)


@pytest.mark.parametrize(
    "written", [str, without_groups, lambda text: without_groups(text).replace("\n", "\n00")[:-2]]
)
def test_two_lists_that_both_count_from_one_are_different_people(having, written):
    importer = having(written(GROUP_A))
    first, page = importer.people, importer.preview(written(GROUP_B))
    assert not page.html.select("[name=save]") and open_questions(page) == 3
    page = importer.answer(page, {"all-id": "another"})
    assert "3 new students" in page.text and "gets a code instead" in page.text
    importer.save(page)
    assert importer.people == [
        *first,
        ("S004", "Nguyễn Văn Nháp"),
        ("S005", "Nguyễn Thị Ảo"),
        ("S006", "Trần Văn Bịa"),
    ]
    for text in (GROUP_A, GROUP_B):
        again = importer.preview(written(text))
        assert not again.html.select("#who, #new") and again.html.select("[name=save]")


def test_one_answer_gives_a_whole_list_its_ids_and_a_row_may_differ(having):
    importer = having(NAMES)
    page = importer.preview("id,name\n5001,Ivan Probe\n5002,Ada Example\n5003,Bo Sample\n")
    assert not page.html.select("[name=save]")
    importer.save(importer.answer(page, {"all-name": "same", "who-0": "another"}))
    assert [code for code, _ in importer.people] == ["S001", "5002", "5003", "5001"]


@pytest.mark.parametrize(
    ("first", "second", "added"),
    [
        (NAMES, NAMES, 0),
        (NAMES, NAMES + "Cy Dummy\nDi Mock\nEd Fake\nFlo Trial\n", 4),
        ("name,group\nIvan Probe,A\nIvan Probe,A\n", "name,group\nIvan Probe,A\nIvan Probe,A\n", 0),
        ("name,group\nIvan Probe,A\n", "id,name,group\n5001,Probe Ivan,A\n", 0),
        ("id,name,group\n5001,Ada Example,A\n", "id,name,group\n5001,Ada Example,B\n", 0),
        ("id,name\n5001,Ada Example\n5002,Bo Sample\n", "id,name\n5001,Ada Wed\n5002,Bo Middle Sample\n", 0),
        (GROUP_A, "id,name,group\n1,Lê Mới,A\n2,Nguyễn Văn Mẫu,A\n3,Nguyễn Thị Thử,A\n4,Trần Văn Giả,A\n", 1),
    ],
)
def test_an_ordinary_update_asks_nothing(having, first, second, added):
    importer = having(first)
    before = len(importer.people)
    importer.save(importer.preview(second))
    assert len(importer.people) == before + added


def test_two_rows_cannot_both_be_one_student(having):
    importer = having("name,group\nIvan Probe,A\n")
    page = importer.answer(
        importer.preview("id,name\n5001,Ivan Probe\n5002,Ivan Probe\n"), {"all-name": "same"}
    )
    assert not page.html.select("[name=save]") and open_questions(page) == 1
    importer.save(importer.answer(page, {"who-1": "another"}))
    assert [code for code, _ in importer.people] == ["5001", "5002"]


def test_saving_does_only_what_the_preview_showed(having):
    importer = having("id,name\n5001,Ada Example\n")
    page = importer.preview("id,name\n5002,Bo Sample\n")
    importer.course.enrol(b"id,name\n5002,Bo Newer\n")
    refused = importer.save(page)
    assert importer.people[1] == ("5002", "Bo Newer")
    assert "What this list would change: changed" in refused.text and refused.html.select("#changed")
    importer.save(refused)
    assert importer.people[1] == ("5002", "Bo Sample")
