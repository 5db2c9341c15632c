"""Reads every instrument through the firmware's own drivers."""

import time

import machine

from hydrostand.measure import capture
from hydrostand.measure.instruments import Instruments
from hydrostand.memory.collector import CollectingOften
from hydrostand.storage import config
from hydrostand.system.clock import Clock

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from hydrostand_host.link.on_board.base import alive

clock = Clock(time)  # type: ignore[arg-type]
with CollectingOften():
    _, stand, wiring = config.load()
    instruments = Instruments(machine, clock, stand, wiring)
thermometer: "Any" = instruments.thermistor
is_digital = "type" in wiring.get("thermistor", {})
has_adc = thermometer and not (is_digital or thermometer.lacks_adc)


def sense(batches: int, pulse_wait_ms: int, absent: "list[int]") -> "dict[str, Any]":
    """Sensors known to be `absent` are left out, so that their time-outs do not cost the others their readings."""
    sampler, began = instruments.sampler, clock.now()
    sampler.stations = [station for station in sampler.stations if station.chip.index not in absent]
    before = [timer.pulses for timer in instruments.timers]
    means: list[list[int]] = []
    seen, problem = 0, ""
    while len(means) < batches or (0 in pulses(before) and clock.now() - began < pulse_wait_ms):
        sampler.want()
        instruments.poll(clock.now())
        if is_digital:
            problem = thermometer.problem or problem
        if sampler.batches > seen:
            alive()
            seen = sampler.batches
            if seen > 1 and len(means) < batches:  # some chips are still starting during the first
                means.append(list(sampler.means))
        time.sleep_ms(2)  # type: ignore[attr-defined]
    meter: Any = instruments.meter
    return {
        "means": means,
        "recoveries": sampler.recoveries,
        "pulses": pulses(before),
        "loop_ua": meter.source.microamps if "loop" in wiring else None,
        "ms": clock.now() - began,
        "mC": thermometer and thermometer.millicelsius(),
        "probe_problem": problem,
        "thermistor_mv": thermometer.adc.read_uv() // 1000 if has_adc else None,
    }


def pulses(before: "list[int]") -> "list[int]":
    return [timer.pulses - count for timer, count in zip(instruments.timers, before)]


def time_capture(reads: int) -> "list[int | None]":
    """The µs that the reads take at full speed, and the late samples of a real capture if there is a transducer."""
    adc, ticks, late = (instruments.transducer or thermometer).adc, clock.time, None
    began = ticks.ticks_us()
    for _ in range(reads):
        adc.read_uv()
    took = ticks.ticks_diff(ticks.ticks_us(), began)
    if instruments.trace:
        alive()
        late = capture.capture(adc, ticks, instruments.trace, -10_000, lambda: False)  # any level triggers it
    return [took, late]
