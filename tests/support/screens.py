"""The app in a thread of the test's own, and what is measured of its pages in a browser."""

import threading
from contextlib import contextmanager

from werkzeug.serving import WSGIRequestHandler, make_server

DESKTOP = {"width": 1200, "height": 800}
_SIDEWAYS = """async () => await document.fonts.ready && [...document.querySelectorAll("html, body *")]
  .filter((each) => each.clientWidth > 1 && each.scrollWidth > each.clientWidth + 1)
  .filter((each) => each.matches("html, .card") || /auto|scroll/.test(getComputedStyle(each).overflowX))
  .filter((each) => !each.matches("textarea, [role=region][tabindex]:has(> table)"))
  .map((each) => `${each.localName}.${each.className} scrolls sideways to ${each.scrollWidth} px`)"""


class _Quiet(WSGIRequestHandler):
    def log_request(self, *arguments):
        pass


@contextmanager
def serving(app, port=0):
    server = make_server("127.0.0.1", port, app, threaded=True, request_handler=_Quiet)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    try:
        yield f"http://127.0.0.1:{server.port}"
    finally:
        server.shutdown()
        server.server_close()


def sideways_scrolling(page):
    """Of the page, or of any box in it. Like WCAG, this spares a spreadsheet's preview."""
    return page.evaluate(_SIDEWAYS)


def press(page, selector):
    with page.expect_navigation():
        page.locator(selector).first.click()
