"""Finds and starts Chromium."""

import os
import shutil
from contextlib import contextmanager
from pathlib import Path

import pytest

_NAMES = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
_OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
]
# A test's pages live too briefly to repay the optimising compilers.
_THRIFTY = ["--js-flags=--max-opt=1"]


@contextmanager
def running_chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        found = [*map(shutil.which, _NAMES), playwright.chromium.executable_path]
        program = os.environ.get("TWISTMARK_TEST_CHROMIUM") or next(
            (path for path in found if path and Path(path).exists()), None
        )
        if not program:
            pytest.skip("No browser: install Chromium, or set TWISTMARK_TEST_CHROMIUM to its path")
        browser = playwright.chromium.launch(executable_path=program, args=_OFFLINE + _THRIFTY)
        yield browser
        browser.close()
