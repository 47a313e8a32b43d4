import shutil

import pytest
from playwright.sync_api import sync_playwright


@pytest.fixture(scope="module")
def browser():
    """For one module, since Playwright's event loop would get in Prefect's way."""
    names = ("chromium", "chromium-browser", "google-chrome")
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        pytest.skip("Chromium is not on the PATH")
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=path, args=["--disable-quic"])
        yield launched
        launched.close()


@pytest.fixture(scope="module")
def window(browser):
    """Plain pages open as tabs of this one, since a new window takes a second."""
    context = browser.new_context()
    context.new_page()
    return context


@pytest.fixture
def visit(browser, window, tmp_path):
    """Opens HTML from a file. The test fails if it logs anything or asks for anything else."""
    path, noise, pages = tmp_path / "page.html", [], []

    def open_page(html, **options):
        path.write_text(html, encoding="utf-8")
        page = browser.new_page(**options) if options else window.new_page()
        pages.append(page)
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda message: noise.append(str(message)))
        page.on("request", lambda request: request.url == path.as_uri() or noise.append(request))
        page.goto(path.as_uri())
        return page

    yield open_page
    for page in pages:
        page.close()
    assert noise == []
