"""Results of the five labs, calculated by the core from the presets and plausible readings."""

import copy
import math
import random
from functools import cache

from hydrostand.core.readings import Readings
from hydrostand.core.surge import Trace
from hydrostand_host import results
from hydrostand_host.results import exact
from hydrostand_host.stand.load import load_stand
from hydrostand_host.stand.plan import recorded_stand

PUBLISHED_HEADS = (0.49, 0.48, 0.47, 0.445, 0.44, 0.43, 0.42, 0.415, 0.41, 0.4)
PUBLISHED_FLOW = 0.03 / 412


@cache
def preset(name):
    return recorded_stand(load_stand(name).stand, by_hand=True)


def measured(value, name, limit):
    return exact(value).within(name, exact(limit))


def readings_of(stand, flow, heads, temperature=10, time=None):
    readings = Readings(
        stand["accuracy"],
        flow and measured(flow, "flow", flow * 0.02),
        measured(temperature, "temperature", 0.5),
    )
    readings.time = time and exact(time)
    for taps, head in heads.items():
        readings.heads[tuple(taps.split("-"))] = measured(head, f"head:{taps}", 0.0005)
    return readings


def _fittings(stand):
    """The published run, then the same line at two higher flows."""
    for number, scale in enumerate((1, 1.6, 2.2), 1):
        heads = {f"h{tap}": 0.49 + (head - 0.49) * scale**2 for tap, head in enumerate(PUBLISHED_HEADS, 1)}
        readings = readings_of(stand, PUBLISHED_FLOW * scale, heads, time=412 / scale)
        yield results.run_results(number, stand["elements"], readings)


def _friction(stand):
    runs = [
        (0.2, 28.6, 1.31, 0.452, 0.052),
        (0.2, 40.2, 0.668, 0.229, 0.027),
        (0.1, 41.5, 0.164, 0.054, 0.007),
    ]
    for number, (volume, time, *drops) in enumerate(runs, 1):
        heads = dict(zip(("p1-p2", "v1-v2", "c1-c2"), drops, strict=True))
        yield results.run_results(number, stand["elements"], readings_of(stand, volume / time, heads, 18, time))


def _outlets(stand):
    for index, (time, level, reach) in enumerate([(20.1, 0.5, 0.459), (15.2, 0.505, 0.393), (17.7, 0.5, 0.34)]):
        readings = readings_of(stand, 0.0025 / time, {"h": level}, 16, time)
        readings.keyed["x"] = measured(reach, "reach", 0.005)
        yield results.run_results(index + 1, [stand["elements"][index]], readings)
    readings = readings_of(stand, None, {}, 16)
    readings.series = lambda: [
        (exact(time), measured(0.17 + falling_root(time) ** 2, f"head:{time}", 0.0005)) for time in range(0, 100, 5)
    ]
    yield results.run_results(4, stand["elements"][:1], readings)


def falling_root(time):
    """√H over a 10 mm orifice with μ = 0.62 in a tank of 400 cm²."""
    return 0.6 - 0.62 * math.pi * 0.01**2 / 4 * math.sqrt(2 * 9.81) / (2 * 0.04) * time


def _meters(stand):
    runs = [
        (0.03, 61.2, 0.5e-3, 0.0293, (0.92, 0.585, 0.7, 0.545)),
        (0.02, 74.8, 0.26e-3, 0.0191, (0.96, 0.86, 0.88, 0.834)),
    ]
    for number, (volume, time, shown, counted, levels) in enumerate(runs, 1):
        heads = dict(zip(("h5", "h6", "h12", "h11"), levels, strict=True))
        readings = readings_of(stand, volume / time, heads, 15, time)
        readings.keyed["flow:induction"] = measured(shown, "reading", 5e-6)
        readings.keyed["volume:vane"] = measured(counted, "reading", 1e-4)
        yield results.run_results(number, stand["elements"], readings)


def _hammer(stand):
    noise = random.Random(1)
    for number, velocity in enumerate((0.15, 0.25), 1):
        rise = 998 * 1370 * velocity
        wave = [(-1) ** (sample // 98) * rise * math.exp(-(sample // 98) / 15) for sample in range(3600)]
        samples = [round(400_000 + pressure + noise.gauss(0, 1500)) for pressure in [0] * 400 + wave]
        readings = readings_of(stand, velocity * math.pi * 0.053**2 / 4, {}, 20)
        readings.trace = Trace(samples, exact(0.0005), measured(1, "gain", 0.01), exact(0), (-(10**5), 10**7))
        yield results.run_results(number, stand["elements"], readings)


LABS = {
    "fittings": _fittings,
    "friction": _friction,
    "outlets": _outlets,
    "meters": _meters,
    "hammer": _hammer,
}


@cache
def _worked(name):
    return results.document(preset(name)["name"], list(LABS[name](preset(name))))


def lab(name):
    return copy.deepcopy(_worked(name))


def calibration(zero=12.3):
    return {
        "sensors": [
            {"name": "h1", "zero": {"value": zero, "U": 1.4}, "gain": {"value": 1.00213, "U": 0.0004}},
            {"name": "h2", "zero": None, "gain": None},
        ],
        "meter": [{"Q": {"value": 7.5e-5, "U": 5e-7}, "pulses_per_litre": {"value": 463.21, "U": 2.5}}],
        "thermistor_offset": -0.35,
    }


def pulled(name, board="a4cf12"):
    """A lab as `pull` leaves it. The first run was made with no clock."""
    document = lab(name)
    for index, run in enumerate(document["runs"]):
        run |= {
            "board": board,
            "stand": document["stand"],
            "time": f"2026-12-{19 + index}T10:15:00" if index else None,
            "duration": {"value": 14.2, "U": 0},
            "calibration": calibration(),
        }
    drift = {"h1": {"value": 0.8, "U": 2.1}, "h3": {"value": 31.4, "U": 2.2}}
    check = {"board": board, "time": "2026-12-21T11:00:00", "after_run": 2, "drift": drift, "drifted": ["h3"]}
    return document | {"zero_checks": [check]}


def minimal():
    """Only the keys that every results file has."""
    confuser = {
        "name": "confuser",
        "kind": "fitting",
        "xi": {"value": -0.2237, "U": 0.129},
        "flags": ["negative_loss"],
    }
    run = {"run": 1, "Q": {"value": 7.2816e-5, "U": 1.7e-6}, "T": {"value": 10, "U": 0.6}, "flags": []}
    return {"format": 1, "stand": "Nine fittings", "runs": [run | {"elements": [confuser]}]}
