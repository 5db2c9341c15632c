import pytest

from tests.stands import real_run


@pytest.fixture(scope="module")
def parts():
    return real_run()
