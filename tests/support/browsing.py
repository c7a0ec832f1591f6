"""What people do on a Playwright page."""

from playwright.sync_api import expect

from tests.support.courses import PASSWORD

PHONE = {"width": 360, "height": 700}
expect.set_options(timeout=30_000)


def click(page, text):
    page.locator("a, button").filter(has_text=text).first.click()


def fill(page, fields):
    for label, text in fields.items():
        page.get_by_label(label, exact=True).fill(text)


def choose_password(page):
    fill(page, {"New password": PASSWORD, "The same password again": PASSWORD})
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_have_text("Your courses")


def upload(page, content, name="list.csv"):
    page.set_input_files(
        "[type=file]", {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    )


def download(page, text):
    with page.expect_download() as started:
        click(page, text)
    return started.value.path().read_bytes()


def submit(page, answers):
    for id, text in answers.items():
        (page.select_option if text in ("yes", "no") else page.fill)(f"[name={id}]", text)
    click(page, "Submit answers")


def sign_in(page, address, account):
    page.on("dialog", lambda question: question.accept())
    page.goto(f"{address}/sign-in")
    fill(page, {"Username": account.login, "Password": PASSWORD})
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_have_text("Your courses")
    return page


def shows(page, text):
    expect(page.get_by_role("main")).to_contain_text(text)
