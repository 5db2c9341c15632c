"""`calc --average`, on a made-up logger whose gauges lag, wander and have a zero."""

import numpy as np
import pytest
from scipy.signal import lfilter

from hydrostand_host.errors import BadInput

FLOWS = (0.0, 0.10, 0.16, 0.25, 0.10)  # L/s
MM_PER_FLOW_SQUARED = 30_000
EXACT = "[accuracy]\nhead_mm = 0.01\nflow_pct = 0.01\n"


def lagging(signal, samples):
    return lfilter([1 / samples], [1, 1 / samples - 1], signal)


def logged(seed, held=150, ramp=20, flow_noise=0.01, step=1e-6):
    chance = np.random.default_rng(seed)
    corners = np.cumsum([0, *[held, ramp] * len(FLOWS)])[:-1]
    flow = np.interp(np.arange(corners[-1]), corners, np.repeat(FLOWS, 2))
    drop = lagging(MM_PER_FLOW_SQUARED * flow**2, 6) + 5 + lagging(chance.normal(0, 6, len(flow)), 4)
    shown = np.round(flow * (1 + chance.normal(0, flow_noise, len(flow))) / step) * step
    rows = (f"{at / 2},{each:.6f},20,{mm:.2f}" for at, (each, mm) in enumerate(zip(shown, drop, strict=True)))
    return "\n".join(["Time (s),Q (L/s),T (°C),Δh (mm)", *rows])


@pytest.mark.parametrize(
    "logger", [{}, {"ramp": 1}, {"ramp": 300}, {"flow_noise": 0.04}, {"step": 0.002}, {"flow_noise": 0}], ids=str
)
def test_each_steady_flow_is_one_run(lab, logger):
    (zero, *runs), notes = lab(logged(1, **logger), average=True)
    assert "no_flow" in zero["flags"]
    assert [run["Q"]["value"] * 1000 for run in runs] == pytest.approx(FLOWS[1:], rel=0.01)
    drops = [run["elements"][0]["dh"]["value"] * 1000 for run in runs]
    assert drops == pytest.approx([MM_PER_FLOW_SQUARED * flow**2 for flow in FLOWS[1:]], rel=0.01)
    assert sum("averaged as run" in note for note in notes) == len(FLOWS)


def test_u_holds_the_scatter_although_neighbouring_samples_are_alike(lab):
    errors = []
    for seed in range(15):
        (_, *runs), _ = lab(logged(seed, ramp=1), EXACT, average=True)
        for run, flow in zip(runs, FLOWS[1:], strict=True):
            drop = run["elements"][0]["dh"]
            errors.append(abs(drop["value"] - MM_PER_FLOW_SQUARED * flow**2 / 1000) / drop["U"])
    assert np.mean(np.array(errors) < 1) >= 0.85  # 95 % less three standard errors of a share of 60
    assert np.median(errors) > 0.15


def test_a_flow_that_never_settles_is_refused(lab):
    with pytest.raises(BadInput, match="no flow stays steady"):
        lab("Q (L/s),Δh (mm)\n" + "\n".join(f"{0.1 + at / 3000},{300 + at}" for at in range(400)), average=True)


def test_a_meter_that_reads_nothing_for_a_moment_does_not_lower_the_flow(lab):
    rows = [line.split(",") for line in logged(1).splitlines()]
    for row in rows[37::37]:
        row[1] = "0"
    (_, *runs), notes = lab("\n".join(map(",".join, rows)), average=True)
    assert [run["Q"]["value"] * 1000 for run in runs] == pytest.approx(FLOWS[1:], rel=0.005)
    assert "reads 0 for a moment" in str(notes)
