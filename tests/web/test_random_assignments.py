import io

from openpyxl import load_workbook

from gradebook.answering import submitting
from gradebook.teaching import parts
from grader.topics import TopicSettings
from tests.support.courses import TABLE
from variants.catalogue import built_in_paths, built_in_problem
from variants.importing.variant_table import read_variant_table
from variants.simulated_students import SimulatedStudent


def test_the_gallery_has_a_figure_and_a_page_for_every_problem(ta, course):
    tab = f"/courses/{course.id}/problems"
    chapters = {each["href"]: int(each.span.text) for each in ta.get(tab).html.select(".chapters a")}
    shown = [ta.get(tab + link).html.select(".gallery li") for link in chapters]
    cards = [card for listed in shown for card in listed]
    assert list(map(len, shown)) == list(chapters.values())
    assert sorted(card.a["href"].rpartition("/")[2] for card in cards) == sorted(built_in_paths())
    for card in cards:
        assert card.svg or card.a["href"].endswith("-concepts")
        assert "Worked solution" in ta.get(card.a["href"]).text


def test_problems_are_chosen_by_chapter_and_many_schemes_take_little_room(instructor, course):
    here = f"/courses/{course.id}"
    instructor.post(f"{here}/own-problems/new", {"problem": "punching"})
    assert len(instructor.get(f"{here}/problems?chapter=none").html.select(".gallery li")) == 1
    chooser = instructor.get(f"{here}/assignments/new").html
    assert chooser.optgroup["label"] == "This course's own problems"
    assert chooser.select_one("[value=shaft-design]").parent["label"] == "Torsion · Round shafts"

    page = instructor.get(f"{here}/problems/supported-beam?scheme=12")
    assert [each.text for each in page.html.select("main .choices a")] == [str(n) for n in range(1, 31)]
    back = instructor.get(page.link("Other problems of this chapter"))
    assert back.html.select_one(".chapters [aria-current]").text.startswith("Bending")


def test_an_assignment_of_two_random_problems_is_issued_marked_and_reported(
    database, instructor, student, course
):
    random = {"source": "random", "count": "2", "attempts": "3"}
    page = instructor.post(f"/courses/{course.id}/assignments/new", random | {"problem": "flange-coupling"})
    url = page.path
    instructor.post(f"{url}/parts/new", random | {"problem": "helical-spring"})
    assert "Issued to 3 students" in instructor.post(f"{url}/issue").text

    own = submitting.own_work(database, course.students[0].id)[1:]
    for work in own:
        # Two were drawn for three students, so the table grew.
        table = parts.part_table(*course.as_instructor, work.part_id)
        assert list(map(len, table.holders.values())) == [1, 1, 1]
        workbook = load_workbook(io.BytesIO(instructor.get(f"/parts/{work.part_id}/variants.xlsx").content))
        assert workbook["Key"].max_row == 4
        seed = parts.open_part(*course.as_instructor, work.part_id).seed
        assert len(seed) == 32
        assert seed.encode() not in student.get(f"/work/{work.id}").content
    assert "100%" in student.post(f"/work/{own[0].id}", SimulatedStudent().sheet(own[0].variant)).text
    assert "100%" not in instructor.get(url).text  # the second problem is still to do
    student.post(f"/work/{own[1].id}", SimulatedStudent().sheet(own[1].variant))
    assert "100%" in instructor.get(url).text


def test_a_table_of_ten_thousand_variants_is_read_and_the_rule_form_takes_a_field_for_each(
    instructor, course
):
    header, row, _ = TABLE.decode().splitlines()
    rows = [f"{number},{row.partition(',')[2]}" for number in range(1, 10_001)]
    table = read_variant_table(
        "\n".join([header, *rows]).encode(), "t.csv", built_in_problem("shaft-design"), TopicSettings()
    )
    assert len(table.variants) == 10_000
    picks = {f"pick-{100_000 + number}": "" for number in range(10_000)}
    assert "Saved" in instructor.post(f"/parts/{course.work().part_id}/rule", picks).text
