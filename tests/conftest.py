import gc
import os
import tempfile

import pytest

from hydrostand_host.sim.affinity import OneCore
from tests.sharing import FOLDER_VARIABLE

_FEW_CORES = 4


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="leave out the tests that need the virtual stand")


def pytest_configure(config):
    if config.getoption("--quick"):
        os.environ["HYDROSTAND_QUICK"] = "1"
    if worker := os.environ.get("PYTEST_XDIST_WORKER"):
        OneCore(int(worker.removeprefix("gw"))).take()
    else:
        folder = tempfile.TemporaryDirectory(prefix="hydrostand-tests-")
        os.environ[FOLDER_VARIABLE] = folder.name
        config.add_cleanup(folder.cleanup)


@pytest.hookimpl(wrapper=True, optionalhook=True)
def pytest_xdist_auto_num_workers(config):
    """A sixth of the tests' time is spent waiting on a port or a browser, so a few cores take two workers each."""
    cores = yield
    never_waits = os.environ.get("HYDROSTAND_SOAK") or config.getoption("--quick")
    return 2 * cores if cores <= _FEW_CORES and not never_waits else cores


def pytest_collection_finish():
    """Imported modules are never freed, so stop the garbage collector from scanning them again and again."""
    gc.freeze()
    gc.set_threshold(50_000, 20, 20)


def pytest_runtest_setup(item):
    """With --quick, any test is skipped once it builds a virtual stand. These are skipped before they begin."""
    is_about_a_stand = item.get_closest_marker("stand") or item.nodeid.startswith(("tests/host/link", "tests/host/sim"))
    if item.config.getoption("--quick") and is_about_a_stand:
        _skip()


@pytest.fixture(scope="session", autouse=True)
def _no_stand_if_quick(pytestconfig):
    with pytest.MonkeyPatch.context() as patch:
        if pytestconfig.getoption("--quick"):
            patch.setattr("hydrostand_host.sim.virtual_stand.VirtualStand.__init__", _skip)
        yield


@pytest.fixture
def _without_charts(mocker):
    """Charts take most of a report's time. tests/host/report and the demo's test draw them."""
    mocker.patch("hydrostand_host.report.page.chart_svg", return_value="<svg></svg>")


def _skip(*_arguments, **_named):
    pytest.skip("It needs the virtual stand.")
