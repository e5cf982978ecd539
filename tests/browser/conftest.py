"""One server and one browser for all browser tests. Any console error or outside request fails a test."""

import os

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

from benchmarks.harness import Server, launch_browser

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        found = launch_browser(playwright)
        if found is None:
            reason = "no Chromium found: install it, or name one in SECRELAY_CHROMIUM"
            (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
        yield found
        found.close()


@pytest.fixture(scope="session")
def server(browser):
    with Server() as running:
        yield running


@pytest.fixture
def visit(browser, server):
    """``visit("link", theme="dark", size=(390, 844))`` opens a page in a new tab, ready for use.

    With ``outage=True`` the browser's own reports of failed requests are expected.
    """
    contexts, faults = [], []

    def open_page(path="", theme="light", size=(1366, 768), outage=False, **options):
        viewport = {"width": size[0], "height": size[1]}
        contexts.append(browser.new_context(viewport=viewport, color_scheme=theme, **options))
        page = contexts[-1].new_page()

        def on_console(message):
            if message.type == "error" and not (outage and "Failed to load resource" in message.text):
                faults.append(message.text)

        def on_request(request):
            if not request.url.startswith((server.url, "data:", "blob:", "file:")):
                faults.append(f"asked another host for {request.url}")

        page.on("console", on_console)
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("request", on_request)
        page.goto(server.url + path)
        page.wait_for_selector("main[data-started]", state="attached")
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture
def serious_findings():
    """``serious_findings(page)`` lists axe's serious and critical findings."""

    def run(page):
        return [
            (violation["id"], [node["html"][:120] for node in violation["nodes"][:3]])
            for violation in Axe().run(page).response["violations"]
            if violation["impact"] in ("serious", "critical")
        ]

    return run
