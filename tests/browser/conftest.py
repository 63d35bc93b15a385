import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]
DESKTOP = {"viewport": {"width": 1360, "height": 900}}
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
expect.set_options(timeout=60_000)


@pytest.fixture
def site(new_site):
    return new_site().serve()


@pytest.fixture
def sign_in(site):
    """Gives a role's own browser page. A script error or a blocked asset on any page fails the test."""
    if not (chromium := os.environ.get("GOFRO_TEST_CHROMIUM") or shutil.which("chromium")):
        pytest.skip("Chromium is absent: put chromium on PATH, or set GOFRO_TEST_CHROMIUM")
    errors = []

    def open_page(role, device=DESKTOP, path="/"):
        page = browser.new_context(base_url=site.url, **device).new_page()
        page.set_default_timeout(60_000)
        page.on("pageerror", lambda error: errors.append(error))
        page.on("console", lambda message: "Content Security" in message.text and errors.append(message.text))
        page.goto(path)
        page.locator("[name=username]").fill(role)
        page.locator("[name=password]").fill(site.passwords[role])
        page.get_by_role("button", name="Sign in").click()
        return page

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET)
        yield open_page
        browser.close()
    assert errors == []
