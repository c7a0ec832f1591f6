import re
from pathlib import Path

from tools.manual import current_files

ROOT = Path(__file__).parents[1]


def test_the_generated_parts_are_current():
    files = current_files(skipped=["simulated class"])  # it takes minutes
    stale = [
        path.name
        for path, text in files.items()
        if not path.exists() or path.read_text(encoding="utf-8") != text
    ]
    assert not stale, "run: make docs"


def test_every_link_leads_somewhere_and_the_index_lists_every_page():
    index, pages = ROOT / "docs" / "README.md", list(ROOT.glob("docs/*.md"))
    listed = re.findall(r"\]\(([\w-]+\.md)", index.read_text(encoding="utf-8"))
    assert {*listed, index.name} == {page.name for page in pages}
    for page in (*ROOT.glob("*.md"), *pages):
        for target, anchor in re.findall(
            r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")
        ):
            linked = page.parent / target if target else page
            assert linked.exists(), (page.name, target)
            if anchor:
                headings = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), re.MULTILINE)
                assert anchor in [
                    re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings
                ], page.name
