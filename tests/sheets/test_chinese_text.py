import random
import shutil
import subprocess

import pytest

from sheets.pdf.document import BODY, _flowing, build_pdf, paragraph
from sheets.pdf.fonts import by_face
from sheets.text import plain
from sheets.translation import join_sentences, speaking

RARE_NAME = "刘䶮㛃𠮷𬱖"
SENTENCE = "试求扭矩（取绝对值），并校核：直径为 50.25 mm 时，“刚度”是否足够？若不够；另选 Twistmark。"


def lines_of(text, width):
    laid_out = _flowing(plain(text), BODY)
    laid_out.wrap(width, 1000)
    return laid_out.blPara.lines


def test_sentences_are_joined_with_a_space_only_where_the_stop_needs_one():
    with speaking("zh"):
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
        lines = lines_of(SENTENCE * 3, width)
        texts = ["".join(word.text for word in line.words) for line in lines]
        assert "".join(texts) == SENTENCE * 3
        for line, text in zip(lines, texts, strict=True):
            assert text[0] not in "，。：；？）” " and text[-1] not in "（“"
            assert line.currentWidth <= width or text.endswith(" ")
        for word in ("50.25", "mm", "Twistmark"):
            assert sum(text.count(word) for text in texts) == 3


def test_a_word_longer_than_the_line_is_cut():
    assert all(line.currentWidth <= 60 for line in lines_of("轴" + "w" * 80, 60))
