import os
import shutil
from contextlib import ExitStack

import pytest

from hydrostand_host.sim.panel.app import create_app
from hydrostand_host.sim.panel.server import serving
from hydrostand_host.sim.serial_port import SerialPort
from hydrostand_host.sim.virtual_stand import VirtualStand
from hydrostand_host.stand.load import load_stand
from tests.host.sim.panel.visitor import PATIENCE_S, Visitor

_BROWSERS = ("chromium", "chromium-browser", "google-chrome")
_KEEP_OFFLINE = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


def _loaded(stand):
    return load_stand(stand, wired=True) if isinstance(stand, str) else stand


@pytest.fixture
def panel():
    """Gives a test client and its port. The port stays closed, so time passes only by `port.stand.run`."""
    with ExitStack() as running:

        def make(stand="fittings"):
            port = SerialPort(running.enter_context(VirtualStand(_loaded(stand))))
            app = create_app(port)
            app.config["SERVER_NAME"] = "127.0.0.1:8123"  # where the test client says it is
            return app.test_client(), port

        yield make


@pytest.fixture(scope="module")
def browser():
    named = os.environ.get("HYDROSTAND_CHROMIUM")
    found = next(filter(None, map(shutil.which, [named] if named else _BROWSERS)), None)
    if named and not found:
        pytest.fail(f"HYDROSTAND_CHROMIUM names {named}, which is not a program.")
    if not found:
        pytest.skip(f"No browser: none of {', '.join(_BROWSERS)} is on PATH, and HYDROSTAND_CHROMIUM is not set.")
    api = pytest.importorskip("playwright.sync_api")
    api.expect.set_options(timeout=1000 * PATIENCE_S)
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=found, args=_KEEP_OFFLINE)


@pytest.fixture
def visit(browser):
    """Opens a running stand's page. A script error, a refused asset or a refused request fails the test."""
    complaints = []
    with ExitStack() as running:

        def open_page(stand="fittings", rig=None, **options):
            virtual = running.enter_context(VirtualStand(_loaded(stand), rig=rig))
            virtual.switch_on()
            port = running.enter_context(SerialPort(virtual))
            url = running.enter_context(serving(port))
            page = running.enter_context(browser.new_context(**options)).new_page()
            page.set_default_timeout(1000 * PATIENCE_S)
            page.on("pageerror", lambda error: complaints.append(str(error)))
            page.on("console", lambda message: message.type == "error" and complaints.append(message.text))
            page.goto(url)
            page.wait_for_selector("main")
            return Visitor(page, port)

        yield open_page
        assert not complaints
