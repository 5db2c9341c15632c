from datetime import datetime, timedelta

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from hydrostand_host.errors import BadInput
from hydrostand_host.readings.recordings import lead_in
from hydrostand_host.report.remarks import explained_flags
from tests.host.readings.calculating import CASES, runs_of, workbook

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


LINE = (CASES.parent / "saved" / "hammer-no-lead-in" / "stand.toml").read_text("utf-8").partition('"Case"\n')[2]


def square(start_ms, header="t (ms),p (kPa)", phase_ms=56.5, step=1):
    """It rises from 450 kPa by 390 at time 0."""
    time = np.arange(start_ms, 400, step)
    wave = np.where(time <= 0, 0, np.sign(np.sin(np.pi * time / phase_ms)))
    return table(header, time, 450 + 390 * wave + np.random.default_rng(1).normal(0, 1, len(time)))


def test_a_trace_from_the_closure_takes_the_steady_pressure_from_given(lab, saved):
    given = '[given]\n"v (m/s)" = 0.3\n"T (°C)" = 16\n"p0 (bar)" = 4.5\n[columns]\n"Druck [kPa]" = "p"'
    (run,), notes = lab(None, given, LINE, trace=saved(square(1, "t (ms),Druck [kPa]"), "trace.csv"))
    line = run["elements"][0]
    assert [line[key]["value"] for key in ("dp", "phase_measured")] == pytest.approx([390e3, 0.0565], rel=0.005)
    assert line["dp"]["U"] == pytest.approx(2 * np.hypot(8400, 4500) / 3**0.5, rel=0.01)
    assert ["starts at the closure" in note for note in notes] == [True]


def test_a_steady_pressure_is_not_used_where_the_trace_has_its_own(lab, saved):
    (run,), _ = lab("v (m/s),T (°C),p (kPa)\n0.3,16,349", stand=LINE, trace=saved(square(-80), "trace.csv"))
    assert run["elements"][0]["dp"]["value"] == pytest.approx(390e3, rel=0.005)


def test_a_trace_from_the_closure_asks_for_the_steady_pressure(lab, saved):
    (run,), notes = lab(FLOW, stand=LINE, trace=saved(square(1), "trace.csv"))
    assert (run["flags"], ['as "p (kPa)"' in note for note in notes]) == (["missing_reading"], [True])


@pytest.mark.parametrize(("phase_ms", "flags"), [(40, ["phase_far"]), (62, []), (80, ["phase_far"])])
def test_a_phase_far_from_theory_is_flagged(lab, saved, phase_ms, flags):
    (run,), _ = lab(FLOW, stand=LINE, trace=saved(square(-80, phase_ms=phase_ms), "trace.csv"))
    assert run["elements"][0]["flags"] == flags


def test_a_gap_in_time_is_blamed_on_the_file(lab, saved):
    lines = square(-80).splitlines()
    runs, notes = lab(FLOW, stand=LINE, trace=saved("\n".join(lines[:20] + lines[60:]), "trace.csv"))
    assert ["time skips 0.041 s after 0.018 s" in note for note in notes] == [True]
    assert explained_flags(runs, "en") == [("Gaps in readings", "The file's time skips. Look for missing rows.")]


@pytest.mark.parametrize(
    ("header", "told"),
    [
        ("t (ms),Tryck (kPa)", 'the column of level or pressure is missing.*"Tryck .kPa." = "p .kPa."'),
        ("Tid (ms),p (kPa)", 'the column of time is missing.*"Tid .ms." = "t .ms."'),
    ],
)
def test_the_missing_column_is_named(lab, saved, header, told):
    with pytest.raises(BadInput, match=f"(?s){told}"):
        lab(FLOW, stand=LINE, trace=saved(square(-80, header), "trace.csv"))


def test_a_series_with_repeats_across_in_inches_on_a_second_sheet(saved):
    rows = [[float(cell) for cell in line.split(",")] for line in series(0.8).splitlines()[1:]]
    header = ["Уровень (in)", "t1, с", "t2, с", "v, м/с"]
    sheet = [header, *([level / 25.4, time * 0.98, time * 1.02, 1] for time, level in rows)]
    notes, book = [], saved(workbook(sheet[:5], sheet), "level.xlsx")
    (run,) = runs_of("preset:outlets", None, notes.append, series=book, element="cylinder", sheet="Sheet2")
    assert run["elements"][0]["mu"]["value"] == pytest.approx(0.8, rel=0.004)
    assert ["repeats" in notes[0], '"v, м/с" was not read' in notes[1]] == [True, True]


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


def level_by_clock(header, written, start_s):
    rows = [line.split(",") for line in series(0.8).splitlines()[1:]]
    return [header, *([written(start_s + float(time)), float(level)] for time, level in rows)]


def at(seconds):
    return datetime(2026, 5, 1) + timedelta(seconds=seconds)


CLOCKS = {
    "a clock": ("Uhrzeit", lambda s: f"{at(s):%H:%M:%S}"),
    "its form as the unit": ("Time (hh:mm:ss)", lambda s: f"{at(s):%H:%M:%S}.250"),
    "with its date": ("Timestamp", lambda s: f"{at(s):%d.%m.%Y %H:%M:%S}"),
    "ISO": ("Date/Time", lambda s: f"{at(s):%Y-%m-%dT%H:%M:%S}Z"),
    "twelve hours": ("Time of day", lambda s: f"{at(s):%I:%M:%S} {'AM' if at(s).hour < 12 else 'PM'}"),
    "a fraction of a day": ("t (d)", lambda s: s % 86400 / 86400),
    "a spreadsheet's days": ("Time (days)", lambda s: 46000 + s / 86400),
    "a workbook's times": ("Время", lambda s: at(s).time()),
    "a workbook's dates": ("Time", at),
}


@pytest.mark.parametrize("start_s", [43_170, 86_370], ids=["noon", "midnight"])
@pytest.mark.parametrize(("heading", "written"), CLOCKS.values(), ids=CLOCKS)
def test_a_loggers_clock(saved, heading, written, start_s):
    rows = level_by_clock([heading, "Level (mm)"], written, start_s)
    text = "\n".join(";".join(map(str, row)) for row in [rows[0], *rows[:0:-1]])  # The newest is the first.
    path = saved(text if isinstance(rows[1][0], str | float) else workbook(rows))
    (run,) = runs_of("preset:outlets", series=path, element="cylinder")
    assert run["elements"][0]["mu"]["value"] == pytest.approx(0.8, rel=0.004)


def test_a_clock_with_two_parts_needs_its_unit(saved):
    def mu(heading):
        rows = level_by_clock([heading, "h (mm)"], lambda s: f"{s // 60:.0f}:{s % 60:02.0f}", 0)
        path = saved("\n".join(",".join(map(str, row)) for row in rows))
        return runs_of("preset:outlets", series=path, element="cylinder")[0]["elements"][0]["mu"]["value"]

    assert (mu("t (mm:ss)"), mu("t (hh:mm)")) == pytest.approx((0.8, 0.8 / 60), rel=0.004)
    with pytest.raises(BadInput, match="may be hours and minutes"):
        mu("time")


def after_opening(flowing_ms, fall_kpa, lag_ms, still_ms=300):
    """The still pressure is 450 kPa plus the fall. The slam then adds 390 kPa."""
    time = np.arange(-still_ms - flowing_ms, 400)
    left = np.exp(-np.maximum(time + flowing_ms, 0) / lag_ms)
    pressure = np.where(time <= 0, 450 + fall_kpa * left, 450 + 390 * np.sign(np.sin(np.pi * time / 56.5)))
    return table("t (ms),p (kPa)", time, pressure + np.random.default_rng(1).normal(0, 1, len(time)))


@pytest.mark.parametrize(
    "opening", [(400, 60, 20), (3000, 15, 200), (600, 250, 40), (500, 30, 5, 4000), (900, 60, 60, 20), (800, -50, 30)]
)
def test_the_rise_is_from_the_flowing_pressure_if_the_valve_opens_first(lab, saved, opening):
    (run,), notes = lab(FLOW, stand=LINE, trace=saved(after_opening(*opening), "trace.csv"))
    line = run["elements"][0]
    assert (line["dp"]["value"], line["flags"]) == (pytest.approx(390e3, rel=0.004), [])
    assert ["changes before the slam" in note for note in notes] == [True]


@pytest.mark.parametrize("opening", [(400, 120, 300), (100, 60, 5)])
def test_a_slam_before_the_flow_has_settled_is_refused(lab, saved, opening):
    with pytest.raises(BadInput, match="not yet steady"):
        lab(FLOW, stand=LINE, trace=saved(after_opening(*opening), "trace.csv"))


@pytest.mark.parametrize("flow", [FLOW, "Q (L/s)\n0.5"])
def test_too_few_samples_in_a_phase(lab, saved, flow):
    with pytest.raises(BadInput, match=r"every 12 ms.*too few samples in a phase"):
        lab(flow, stand=LINE, trace=saved(square(-120, step=12), "trace.csv"))


@pytest.mark.parametrize(("before", "noise"), [(500, 12), (465, 3), (0, 1), (200, 1), (950, 1), (450, 12)])
def test_the_rise_is_from_the_flowing_pressure_whatever_came_before_it(lab, saved, before, noise):
    """The pressure is `before` until 300 ms before the slam, and 450 kPa from then on."""
    time = np.arange(-900, 400)
    wave = np.where(time <= 0, 0, np.sign(np.sin(np.pi * time / 56.5)))
    pressure = np.where(time < -300, before, 450 + 390 * wave) + np.random.default_rng(1).normal(0, noise, len(time))
    recorded = saved(table("t (ms),p (kPa)", time, pressure), "trace.csv")
    (run,), _ = lab("v (m/s),T (°C)\n0.3,16", "", LINE, trace=recorded)
    assert run["elements"][0]["dp"]["value"] == pytest.approx(390e3, rel=0.015)
    assert run["elements"][0]["flags"] == []


def test_a_clock_of_minutes_and_seconds_may_pass_the_hour(saved):
    def mu(first_s):
        rows = (f"{(first_s + t) // 60 % 60:02}:{(first_s + t) % 60:02},{(25 - t / 20) ** 2:.1f}" for t in range(200))
        path = saved("\n".join(["t (mm:ss),h (mm)", *rows]))
        return runs_of("preset:outlets", series=path, element="orifice")[0]["elements"][0]["mu"]["value"]

    assert mu(3500) == pytest.approx(mu(0))


def test_a_long_trough_after_the_first_pulse_is_not_taken_for_the_flowing_pressure():
    pulses = [550] * 40 + [-95] * 160 + [490] * 40 + [-95] * 160
    assert lead_in.steady_from([1000 * kpa for kpa in [150] * 200 + pulses], 40) == 0
