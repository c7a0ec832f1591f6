import io
import random
import shutil
import subprocess

import pytest
from pypdf import PdfReader

from sheets.pdf.document import build_pdf
from sheets.pdf.fonts import by_face, width_of
from sheets.pdf.paragraphs import BODY, paragraph
from sheets.translation import join_sentences, use_language

RARE_NAME = "刘䶮㛃𠮷𬱖"
SENTENCE = "试求扭矩（取绝对值），并校核：直径为 50.25 mm 时，“刚度”是否足够？若不够；另选 Twistmark。"


def lines_of(text, width):
    laid_out = paragraph(text)
    laid_out.wrap(width, 1000)
    return ["".join(text for text, _ in line) for line in laid_out.lines]


def length(line):
    return width_of(line.rstrip(), "text", BODY.size)


def test_sentences_are_joined_with_a_space_only_where_the_stop_needs_one():
    with use_language("zh"):
        assert join_sentences(["轴的左端固定。", "d 为 50 mm。"]) == "轴的左端固定。d 为 50 mm。"
    assert join_sentences(["It is fixed.", "It twists."]) == "It is fixed. It twists."


def test_rare_characters_of_names_have_a_font():
    assert list(by_face(RARE_NAME, "text")) == [("chinese", "刘"), ("rare-chinese", "䶮㛃𠮷𬱖")]


def test_a_character_that_no_font_has_prints_as_its_code():
    assert list(by_face("\U00020001", "text")) == [("text", "[U+20001]")]


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs Poppler's pdftotext")
def test_a_rare_name_and_a_paragraph_of_several_pages_are_read_back():
    text = RARE_NAME + SENTENCE * 150
    pdf = build_pdf("", "", lambda: [paragraph(text)])
    read = subprocess.run(["pdftotext", "-raw", "-", "-"], input=pdf, capture_output=True, check=True)
    pages = [page.splitlines() for page in read.stdout.decode().split("\f")[:-1]]
    assert len(pages) > 1
    body = "".join(line for page in pages for line in page if not line.startswith("Page"))
    assert body.replace(" ", "") == text.replace(" ", "")


def test_lines_keep_punctuation_with_its_text_and_words_whole():
    chance = random.Random(1)
    for width in (chance.uniform(70, 400) for _ in range(100)):
        texts = lines_of(SENTENCE * 3, width)
        assert "".join(texts) == SENTENCE * 3
        for text in texts:
            assert text[0] not in "，。：；？）” " and text[-1] not in "（“"
            assert length(text) <= width
        for word in ("50.25", "mm", "Twistmark"):
            assert sum(text.count(word) for text in texts) == 3


def test_a_word_longer_than_the_line_is_cut():
    lines = lines_of("轴" + "w" * 80, 60)
    assert "".join(lines) == "轴" + "w" * 80
    assert max(map(length, lines)) <= 60


def test_other_text_breaks_at_spaces_and_is_never_markup():
    assert lines_of(" <b>one</b>\n two  50\u00a0mm &amp;", 62) == ["<b>one</b> ", "two 50\u00a0mm ", "&amp;"]


def test_a_rare_name_is_read_back_from_any_page_by_a_second_reader():
    pdf = build_pdf("Title", "", lambda: [paragraph(SENTENCE * 150), paragraph(RARE_NAME)])
    document = PdfReader(io.BytesIO(pdf), strict=True)
    assert len(document.pages) > 1
    assert RARE_NAME in "".join(document.pages[-1].extract_text().split())
    assert document.metadata.title == "Title"
