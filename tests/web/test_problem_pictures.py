"""A picture for each scheme, and a whole problem that moves as a file."""

import base64
import io
import random
from urllib.parse import unquote

import pytest
from PIL import Image, ImageDraw
from werkzeug.datastructures import FileStorage

from gradebook.authoring.own_problems import add_problem, open_problem
from grader.messages import Refusal
from sheets.figures.drawing import statement_drawings
from tests.support.courses import SampleCourse
from tests.support.profiles import joist
from tests.support.scans import scan
from tests.web.test_problem_texts import ROD, SOURCE, course_with
from variants.adapting.pictures import Picture, pictures_of, schemes_named, with_pictures
from variants.adapting.translations import with_translations
from variants.catalogue import built_in_problem
from variants.problem_files.folding import folded, unfolded
from variants.problem_files.images import bitmap_from, embeddable
from variants.problem_files.loading import load_problem
from variants.problem_files.rewriting import contents_of, rewritten
from variants.sampling import sample_variant

SMALL = (600, 300)


def with_schemes(count):
    return load_problem(SOURCE + "".join(f"[schemes.{n}]\n" for n in range(1, count + 1)), "rod")


def files(*named):
    return [FileStorage(io.BytesIO(content), name) for name, content in named]


def photograph(seed):
    noise = Image.frombytes("RGB", (400, 300), random.Random(seed).randbytes(360_000))
    noise.save(file := io.BytesIO(), "JPEG")
    return file.getvalue()


def shown_on(page):
    return [each["href"].partition(",")[2] for each in page.html.select(".statement image")]


def test_several_files_go_to_the_schemes_in_their_names(course, instructor):
    own = add_problem(*course.as_instructor, course.id, with_schemes(3))
    editor, scans = f"/edit/problem/{own}", {n: scan(n, SMALL) for n in (1, 3)}

    def send(*named):
        return instructor.press(
            f"{editor}/picture/0", "Save", {"picture": files(*named), "description": "Beam"}
        )

    refused = send(("1.jpg", scans[1]), ("3.jpg", b"text"))
    assert "3.jpg: This is not a PNG" in refused.text and not refused.html.select(".pictures img")
    listed = send(("Задача 2, схема 03.jpg", scans[3]), ("Задача 2, схема 01.jpg", scans[1]))
    assert "2 of 3" in listed.text
    shared = "".join(pictures_of(ROD)[None].data.split())
    wanted = [embeddable(scans[1], True), shared, embeddable(scans[3], True)]
    assert [shown_on(instructor.get(f"{editor}/try?scheme={n}")) for n in (1, 2, 3)] == [[x] for x in wanted]

    instructor.press(f"{editor}/picture/3", "Save", {"description": "Third"})
    instructor.press(f"{editor}/picture/1", "Remove the picture")
    assert "Saved" in instructor.press(f"{editor}/text", "Save").text
    pictures = pictures_of(open_problem(*course.as_instructor, own)[0])
    assert pictures == {None: pictures_of(ROD)[None], 3: Picture(wanted[2], "Third")}
    assert "There is no scheme 4" in instructor.press(f"{editor}/picture/4", "Save").text


@pytest.mark.parametrize(
    ("names", "cause"),
    [
        (["beam.png"], "beam.png: The file's name must have one number"),
        (["2-7.png"], "must have one number"),
        (["1-2.png", "2-3.png"], "must have one number"),
        (["7.png", "07.jpg"], "07.jpg: “7.png” is for the same scheme"),
        (["31.png"], "There is no scheme 31"),
    ],
)
def test_a_name_that_tells_no_one_scheme_is_refused(names, cause):
    with pytest.raises(Refusal, match=cause):
        schemes_named(names, range(1, 31))


def test_thirty_pictures_of_the_greatest_size_fit_and_many_more_are_refused():
    png = base64.b64decode(embeddable(scan(1, SMALL), True))
    largest = Picture(base64.b64encode(png.ljust(24_000, b"\0")).decode(), "Beam")
    assert len(base64.b64decode(embeddable(photograph(1), True))) <= 24_000
    problem = with_pictures(with_schemes(40), dict.fromkeys(range(1, 31), largest))
    assert len(folded(problem.source)) < 10_000
    assert unfolded(folded(problem.source), problem.source) == problem.source
    with pytest.raises(Refusal, match="a problem may have 750 kB"):
        with_pictures(problem, dict.fromkeys(range(31, 41), largest))


def test_a_scan_loses_its_paper_and_keeps_its_faint_lines_and_colours():
    page = Image.open(io.BytesIO(scan(1, (900, 450))))

    def kept(colour):
        ImageDraw.Draw(page).line((0, 430, 900, 430), colour, 3)
        page.save(file := io.BytesIO(), "JPEG", quality=90)
        return Image.open(io.BytesIO(bitmap_from(embeddable(file.getvalue(), True)).content)).convert("RGB")

    faint = kept((190, 185, 175))
    assert faint.getpixel((450, 10)) == (255, 255, 255) and max(faint.getpixel((450, 430))) < 200
    coloured = kept("red")
    red, green, _ = coloured.getpixel((coloured.width // 2, coloured.height * 430 // 450))
    assert red > green + 60


@pytest.mark.parametrize(("drawn", "count"), [([], 1), (["T"], 2)])
def test_a_picture_stands_alone_unless_students_draw_under_the_figure(drawn, count):
    shaft = built_in_problem("shaft-design")
    shaft = load_problem(rewritten(shaft.source, contents_of(shaft.source) | {"draw": drawn}), "shaft")
    shaft = with_pictures(shaft, {2: Picture(pictures_of(ROD)[None].data, "Scan", is_alone=True)})
    first, second = (statement_drawings(sample_variant(shaft, scheme)) for scheme in (1, 2))
    assert len(second) == count and second[-1].scene.description == "Scan"
    assert len(first) == 1 and first[0].scene.description != "Scan"


def test_a_figure_that_names_a_point_stays_beside_a_picture():
    problem = built_in_problem("eccentric-load")
    problem = with_pictures(problem, {1: Picture(pictures_of(ROD)[None].data, "Scan", is_alone=True)})
    figure, picture = statement_drawings(sample_variant(problem, 1))
    assert "K" in figure.scene.description and picture.scene.description == "Scan"


@pytest.mark.parametrize("kind", ["problem", "part"])
def test_a_downloaded_problem_is_the_same_in_another_course(database, visit, kind):
    problem = with_pictures(joist(), {None: Picture(embeddable(scan(1, SMALL)), "A joist")})
    problem = with_translations(problem, "en", {problem.title: "Балка: 梁/2"})
    problem = with_translations(problem, "vi", {"A joist": 'Dầm "I"\n\\ thép'})
    here, there = course_with(database, "here", problem), SampleCourse(database, "there")
    id = 2 if kind == "part" else add_problem(*here.as_instructor, here.id, problem)
    file = visit().sign_in(here.instructor).get(f"/edit/{kind}/{id}/file")
    name = unquote(file.headers["Content-Disposition"].rpartition("''")[2])
    assert name == "Балка-梁-2.toml"
    colleague = visit().sign_in(there.instructor)
    added = colleague.post(f"/courses/{there.id}/own-problems/new", {"file": (file.content, name)})
    assert colleague.get(added.link("Download")).content.decode() == problem.source
    assert "Балка: 梁/2" in added.text and problem.tables
