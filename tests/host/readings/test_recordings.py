import numpy as np
import pytest
from scipy.integrate import solve_ivp

from hydrostand_host.errors import BadInput
from tests.host.readings.calculating import CASES, runs_of

PHASE, RISE_KPA = 0.05, 300
FLOW = "Q (L/s),T (°C)\n0.5,20"


def table(header, *columns):
    return header + "".join(f"\n{time:.4f},{level:.1f}" for time, level in zip(*columns, strict=True))


def trace(rise=RISE_KPA, noise=3, ceiling=1e9):
    """A square wave with rounded edges that dies away, sampled unevenly."""
    random = np.random.default_rng(5)
    time = np.cumsum(random.uniform(0.0002, 0.0012, 900))
    since = np.maximum(time - 0.1, 0)
    wave = np.tanh(12 * np.sin(np.pi * since / PHASE)) * 0.92 ** (since // PHASE)
    pressure = np.minimum(400 + rise * wave + random.normal(0, noise, len(time)), ceiling)
    return table("time (ms),pressure (kPa)", time * 1000, pressure)


def surge(saved, text):
    return runs_of("hammer", saved(FLOW), trace=saved(text, "trace.csv"))[0]["elements"][0]


@pytest.mark.parametrize("noise", [0, 3])
def test_uneven_trace(saved, noise):
    line = surge(saved, trace(noise=noise))
    measured = [line[key]["value"] for key in ("dp", "phase_measured", "c_measured")]
    assert measured == pytest.approx([RISE_KPA * 1000, PHASE, 2 * 33.5 / PHASE], rel=0.01)
    assert line["flags"] == []


@pytest.mark.parametrize(("text", "flag"), [(trace(ceiling=600), "clipped"), (trace(0), "no_surge")], ids=range(2))
def test_trace_without_a_rise(saved, text, flag):
    line = surge(saved, text)
    assert (line["flags"], "dp" in line) == ([flag], False)


def test_two_recordings_in_one_file(saved):
    with pytest.raises(BadInput, match="cell A903: the time runs backwards"):
        surge(saved, trace() + "\n" + trace())


def test_trace_belongs_to_one_run(saved):
    readings, recorded = CASES / "hammer" / "readings.csv", saved(trace())
    with pytest.raises(BadInput, match="--run"):
        runs_of("hammer", readings, trace=recorded)
    (run,) = runs_of("hammer", readings, trace=recorded, run="2")
    assert run["Q"]["value"] == pytest.approx(0.05 / 64)


def series(mu, header="t (s),h (mm)", per_metre=1000):
    time = np.array([0, 9, 21, 30, 44, 58, 71, 80])
    jet = mu * np.pi * 0.01**2 / 4
    head = solve_ivp(lambda _, h: -jet * np.sqrt(2 * 9.81 * h) / 0.04, (0, 80), [0.4], t_eval=time, rtol=1e-9)
    level = 0.17 + head.y[0] + np.random.default_rng(2).normal(0, 0.0003, len(time))
    return table(header, time, level * per_metre)


@pytest.mark.parametrize("text", [series(0.8), series(0.8, "Time [s],p [Pa]", 998.2 * 9.81)], ids=["mm", "Pa"])
def test_falling_level(saved, text):
    options = {"series": saved(text, "level.csv"), "element": "Cylinder"}
    (outlet,) = runs_of("preset:outlets", saved("run,T (°C)\n1,20"), **options)[0]["elements"]
    assert outlet["mu"]["value"] == pytest.approx(0.8, rel=0.004)
    assert outlet["flags"] == []


def test_level_that_stands_still(saved):
    (run,) = runs_of("preset:outlets", series=saved(series(0)), element="orifice")
    assert run["elements"][0]["flags"] == ["no_flow"]


@pytest.mark.parametrize(
    ("stand", "element", "told"),
    [("preset:outlets", None, "--element"), ("outlets", "cone", "tank_area_cm2"), ("hammer", None, "outlet")],
)
def test_series_needs_one_outlet_with_a_tank(saved, stand, element, told):
    with pytest.raises(BadInput, match=told):
        runs_of(stand, series=saved(series(0.6)), element=element)
