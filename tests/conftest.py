import os

from tests.cores import keep_to_one_core


def pytest_configure():
    if worker := os.environ.get("PYTEST_XDIST_WORKER"):
        keep_to_one_core(int(worker.removeprefix("gw")))
