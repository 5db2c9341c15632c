import pytest

from hydrostand_host.readings.calculate import Request, calculate
from hydrostand_host.stand.load import load_stand
from tests.host.readings.calculating import PIPE


@pytest.fixture
def saved(tmp_path):
    def save(content, name="r.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def lab(saved):
    """Gives the runs and the notes of a table, on a stand of these elements and further keys."""

    def work_out(table, keys="", stand=PIPE, **options):
        file = load_stand(saved(f'format = 1\nname = "Lab"\n{stand}{keys}', "stand.toml"))
        results = calculate(file, Request(table and saved(table), **options), print)
        return results["runs"], results.get("notes", [])

    return work_out
