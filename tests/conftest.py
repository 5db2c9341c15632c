import os

from hydrostand_host.sim.affinity import OneCore


def pytest_configure():
    if worker := os.environ.get("PYTEST_XDIST_WORKER"):
        OneCore(int(worker.removeprefix("gw"))).take()
