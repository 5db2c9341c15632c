import json

import pytest
from PIL import Image

from tests.host.link.stands import hydrostand
from tests.host.sim.demos import QUICK_STAND, default_demo
from tests.stands import errors_in_u


def test_the_demo_measures_pulls_and_reports_three_flows(tmp_path):
    done = default_demo(tmp_path)
    assert done.status == 0, done.err
    results, truth = (json.loads((tmp_path / name).read_text("utf-8")) for name in ("results.json", "truth.json"))
    assert results["simulated"]
    assert [run["run"] for run in results["runs"]] == [1, 2, 3]
    errors = [e for run, true in zip(results["runs"], truth["runs"], strict=True) for e in errors_in_u(run, true, "xi")]
    assert len(errors) == 27
    assert sum(error <= 1 for error in errors) >= 24
    assert max(errors) < 2  # four standard deviations; a correct demo fails this by chance once in 600
    assert not any(run["flags"] or "mismatch" in run for run in results["runs"])
    assert "Simulated" in done.out
    assert (done.out.count("confuser"), done.out.count("\n") < 25) == (1, True)
    assert "<svg" in (tmp_path / "report.html").read_text("utf-8")
    with Image.open(next((tmp_path / "screens").glob("*-result_1.png"))) as screen:
        assert len(screen.getcolors()) == 2


@pytest.mark.usefixtures("_without_charts")
def test_a_demo_replaces_an_earlier_one(tmp_path):
    stand, tmp_path = tmp_path / "quick.toml", tmp_path / "out"
    stand.write_text(QUICK_STAND)
    for seed in (1, 2):
        done = hydrostand("demo", "--stand", stand, "--seed", seed, "--lang", "ru", "--out", tmp_path)
        assert done.status == 0, done.err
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
    assert done.status == 2
    assert "Choose another --out" in done.err
    assert kept.read_bytes() == b"runs"


def test_a_wrong_interpreter_is_named(tmp_path, monkeypatch):
    monkeypatch.setenv("HYDROSTAND_MICROPYTHON", "no-such-micropython")
    done = hydrostand("demo", "--out", tmp_path)
    assert done.status == 1
    assert "no-such-micropython" in done.err
    assert "Traceback" not in done.err


_ACCENTED = """
format = 1
name = "Stanowisko główne"
measure = { zero_s = 5, volume_l = 1 }
sensor = [
    { type = "abp2", taps = ["górny", "środek"], range_kpa = [0, 16] },
    { type = "keyed", range_kpa = [0, 16], unit = "kPa", taps = ["für", "rück"] },
]

[[element]]
name = "rura główna"
kind = "pipe"
circuit = "grün"
taps = ["górny", "środek"]
bore_mm = 20
length_mm = 2000

[[element]]
name = "zawór"
kind = "fitting"
shape = "valve"
circuit = "żółty"
taps = ["für", "rück"]
bore_mm = 20
settings = ["pełny", "½"]
"""


@pytest.mark.usefixtures("_without_charts")
@pytest.mark.parametrize(
    ("stand", "names"),
    [(QUICK_STAND + 'clock = { type = "ds3231" }', {"pipe"}), (_ACCENTED, {"rura główna", "zawór"})],
    ids=["a clock that was never set", "letters that the display lacks"],
)
def test_the_simulated_student_gets_past(stand, names, tmp_path):
    (tmp_path / "stand.toml").write_text(stand, "utf-8")
    done = hydrostand("demo", "--stand", tmp_path / "stand.toml", "--out", tmp_path / "out")
    assert done.status == 0, done.err
    runs = json.loads((tmp_path / "out/results.json").read_text("utf-8"))["runs"]
    assert {element["name"] for run in runs for element in run["elements"]} == names


def test_config_check_lists_the_names_that_the_display_cannot_draw(tmp_path):
    (tmp_path / "stand.toml").write_text(_ACCENTED, "utf-8")
    (warning,) = [
        line for line in hydrostand("config", "check", tmp_path / "stand.toml").err.split("\n") if "□" in line
    ]
    for name in ("Stanowisko główne", "zawór", "grün", "środek", "rück", "½"):
        assert f'"{name}"' in warning
    assert "□" not in hydrostand("config", "check", "two-circuits").err
