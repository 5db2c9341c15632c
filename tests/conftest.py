import gc
import os

from hydrostand_host.sim.affinity import OneCore


def pytest_configure():
    if worker := os.environ.get("PYTEST_XDIST_WORKER"):
        OneCore(int(worker.removeprefix("gw"))).take()


def pytest_collection_finish():
    """What has been imported stays, and looking through it again and again takes a tenth of the time."""
    gc.freeze()
    gc.set_threshold(50_000, 20, 20)
