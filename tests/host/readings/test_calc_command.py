import json
import subprocess
import sys

import pytest

from hydrostand_host.commands.calc import calc
from hydrostand_host.errors import BadInput
from tests.host.readings.calculating import CASES, clean_text

READINGS = CASES / "nine-fittings" / "readings.csv"


def test_prints_the_table_and_saves_the_results(tmp_path, capsys):
    calc(READINGS, out=tmp_path)
    assert "confuser" in capsys.readouterr().out
    calc(READINGS, as_json=True)
    assert json.loads(capsys.readouterr().out) == json.loads((tmp_path / "results.json").read_bytes())
    assert "confuser" in (tmp_path / "results.csv").read_text("utf-8")


def test_leaves_a_pulled_folder_alone(tmp_path):
    (tmp_path / "raw").mkdir()
    with pytest.raises(BadInput, match="pulled from a board"):
        calc(READINGS, out=tmp_path)
    assert not (tmp_path / "results.json").exists()


def test_never_overwrites_its_input(saved):
    path = saved(READINGS.read_bytes(), "results.csv")
    with pytest.raises(BadInput, match="overwritten"):
        calc(path, out=path.parent)


def test_bad_cell_exits_with_2(saved):
    path = saved(clean_text("nine-fittings").replace("0.48", "O.48"))
    command = [sys.executable, "-m", "hydrostand_host", "calc", path]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=60)
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith(f"{path}: cell F2:")
