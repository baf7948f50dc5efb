"""Runs the real command, and opens its reports in headless Chromium."""

import itertools
import json
import os
import shutil
import subprocess

import pytest
from report_support import ROOT, settle


def pytest_configure(config):
    config.addinivalue_line("markers", "browser: needs Chromium and playwright")


@pytest.fixture
def make_report(tmp_path):
    """Gives the path of the command's report, and its JSON."""
    binary = os.environ.get("PRUNUS_BIN", ROOT / "build" / "prunus")
    numbers = itertools.count()

    def make(*arguments, status=0):
        path = tmp_path / f"report{next(numbers)}.html"
        command = [binary, *map(str, arguments), "--json", "--report", path]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        assert done.returncode == status, done.stderr
        return path, json.loads(done.stdout)

    return make


@pytest.fixture(scope="package")
def chromium():
    api = pytest.importorskip("playwright.sync_api", reason="pip install playwright")
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if not path:
        pytest.skip("Chromium is not installed")
    with api.sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path)
        yield browser
        browser.close()


@pytest.fixture
def open_report(chromium, make_report):
    """Gives the open page and the command's JSON. Any error or request fails the test."""
    pages, faults = [], []

    def open_(*arguments, status=0, **device):
        path, answer = make_report(*arguments, status=status)
        page = chromium.new_page(**{"viewport": {"width": 1280, "height": 1000}, **device})
        pages.append(page)
        page.on("pageerror", faults.append)
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        page.on("console", lambda line: line.type == "error" and faults.append(line.text))
        page.on("request", lambda asked: asked.url == path.as_uri() or faults.append(asked.url))
        page.goto(path.as_uri())
        if device.get("java_script_enabled", True):
            settle(page)
        assert not faults
        return page, answer

    yield open_
    for page in pages:
        page.close()
    assert not faults
