"""One server and one browser for all browser tests. Any console error or outside request fails a test."""

import os

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

from benchmarks.harness import Server, launch_options

expect.set_options(timeout=30_000)
LAPTOP = {"width": 1366, "height": 768}


@pytest.fixture(scope="session")
def chromium():
    with sync_playwright() as playwright:
        options = launch_options(playwright)
        if options is None:
            reason = "no Chromium found: install it, or name one in SECRELAY_CHROMIUM"
            (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
        yield playwright.chromium, options


@pytest.fixture(scope="session")
def browser(chromium):
    launcher, options = chromium
    with launcher.launch(**options) as running:
        yield running


@pytest.fixture(scope="session")
def profile(chromium, tmp_path_factory):
    """A browser that keeps its compiled scripts between tests, which nearly halves the cost of a visit."""
    launcher, options = chromium
    with launcher.launch_persistent_context(
        tmp_path_factory.mktemp("profile"), viewport=LAPTOP, **options
    ) as context:
        yield context


@pytest.fixture(scope="session")
def server(browser):
    with Server(module="tests.browser.server") as running:
        yield running


@pytest.fixture
def visit(browser, profile, server):
    """``visit("link", theme="dark", size=(390, 844))`` opens a page in a new tab, ready for use.

    With ``outage=True`` the browser's own reports of failed requests are expected.
    """
    contexts, faults, (blank, *_) = [], [], profile.pages

    def open_page(path="", theme="light", size=(1366, 768), outage=False, **options):
        viewport = {"width": size[0], "height": size[1]}
        if options or len(profile.pages) > 1:  # a second visit is a stranger's
            contexts.append(browser.new_context(viewport=viewport, color_scheme=theme, **options))
            page = contexts[-1].new_page()
        else:
            page = profile.new_page()
            page.set_viewport_size(viewport)
            page.emulate_media(color_scheme=theme)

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
    for opened in (*contexts, *(page for page in profile.pages if page is not blank)):
        opened.close()
    session = profile.new_cdp_session(blank)
    session.send("Storage.clearDataForOrigin", {"origin": server.url[:-1], "storageTypes": "local_storage"})
    session.detach()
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
