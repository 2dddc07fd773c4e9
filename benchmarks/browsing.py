"""A server and a browser, for the benchmarks that time the app."""

import os
import shutil
import tempfile
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.browser.driver import BROWSER_FLAGS, running_app


@contextmanager
def chromium():
    program = os.environ.get("VINELAB_BROWSER") or shutil.which("chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=BROWSER_FLAGS)


@contextmanager
def served(*arguments):
    """Give the address of a fresh server, as soon as it is up."""
    with (
        tempfile.TemporaryDirectory() as folder,
        running_app(Path(folder, "log"), *arguments) as address,
    ):
        yield address
