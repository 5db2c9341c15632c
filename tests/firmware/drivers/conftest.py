import pytest

from tests.firmware.drivers.bench import Bench


@pytest.fixture
def bench():
    return Bench()
