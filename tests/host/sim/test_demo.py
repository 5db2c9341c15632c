import json
import subprocess
import sys

import pytest
from PIL import Image

from tests.stands import errors_in_u


def hydrostand(*arguments):
    command = [sys.executable, "-m", "hydrostand_host", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=300)


def test_the_demo_measures_pulls_and_reports_three_flows(tmp_path):
    done = hydrostand("demo", "--out", tmp_path)
    assert done.returncode == 0, done.stderr
    results, truth = (json.loads((tmp_path / name).read_text("utf-8")) for name in ("results.json", "truth.json"))
    assert results["simulated"]
    assert [run["run"] for run in results["runs"]] == [1, 2, 3]
    errors = [e for run, true in zip(results["runs"], truth["runs"], strict=True) for e in errors_in_u(run, true, "xi")]
    assert len(errors) == 27
    assert max(errors) < 1.6
    assert not any(run["flags"] or "mismatch" in run for run in results["runs"])
    assert "Simulated" in done.stdout
    assert done.stdout.count("confuser") == 6
    assert "<svg" in (tmp_path / "report.html").read_text("utf-8")
    with Image.open(next((tmp_path / "screens").glob("*-result_1.png"))) as screen:
        assert len(screen.getcolors()) == 2


def test_a_demo_replaces_an_earlier_one(tmp_path):
    for seed in (1, 2):
        done = hydrostand("demo", "--stand", "hammer", "--seed", seed, "--lang", "ru", "--out", tmp_path)
        assert done.returncode == 0, done.stderr
    results = json.loads((tmp_path / "results.json").read_text("utf-8"))
    assert (len(results["runs"]), results["language"], len(list((tmp_path / "raw").glob("*-*")))) == (3, "ru", 1)


@pytest.mark.parametrize("truth", [None, '{"board": "demo"}'])
def test_a_demo_leaves_a_real_boards_runs_alone(tmp_path, truth):
    kept = tmp_path / "raw" / "a4cf12-0badcafe" / "000001-0badcafe.hsl"
    kept.parent.mkdir(parents=True)
    kept.write_bytes(b"runs")
    if truth:
        (tmp_path / "truth.json").write_text(truth)
    done = hydrostand("demo", "--out", tmp_path)
    assert done.returncode == 2
    assert "Choose another --out" in done.stderr
    assert kept.read_bytes() == b"runs"


def test_a_wrong_interpreter_is_named(tmp_path, monkeypatch):
    monkeypatch.setenv("HYDROSTAND_MICROPYTHON", "no-such-micropython")
    done = hydrostand("demo", "--out", tmp_path)
    assert done.returncode == 1
    assert "no-such-micropython" in done.stderr
    assert "Traceback" not in done.stderr
