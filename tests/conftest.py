import gc
import os

import pytest

from hydrostand_host.sim.affinity import OneCore

_FEW_CORES = 4


def pytest_configure():
    if worker := os.environ.get("PYTEST_XDIST_WORKER"):
        OneCore(int(worker.removeprefix("gw"))).take()


@pytest.hookimpl(wrapper=True, optionalhook=True)
def pytest_xdist_auto_num_workers():
    """A quarter of the tests' time is spent waiting on a port or a browser, so a few cores take two workers each."""
    cores = yield
    return 2 * cores if cores <= _FEW_CORES and not os.environ.get("HYDROSTAND_SOAK") else cores


def pytest_collection_finish():
    """What has been imported stays, and looking through it again and again is slow."""
    gc.freeze()
    gc.set_threshold(50_000, 20, 20)
