import pytest


@pytest.fixture
def new_page(chromium):
    """Each page is another person's browser. A script error or a blocked resource fails the test."""
    pages, errors = [], []

    def new_page(**options):
        page = chromium.new_context(**options).new_page()
        page.on("pageerror", errors.append)
        page.on("console", lambda line: "Content Security" in line.text and errors.append(line.text))
        pages.append(page)
        return page

    yield new_page
    for page in pages:
        page.context.close()
    assert errors == []
