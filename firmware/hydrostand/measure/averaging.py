"""Gathers batches, temperatures and counter pulses for as long as it is polled."""

from hydrostand import const
from hydrostand.core.flags import mask_of
from hydrostand.core.signals import is_gauge, signal_name, signals_of, terms_of
from hydrostand.measure.batches import Batches

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Generator

    from hydrostand.core.shapes import Element, Measured, SensorMean, Timing
    from hydrostand.measure.batches import Summary
    from hydrostand.measure.pulse_timer import Edge, PulseTimer
    from hydrostand.measure.rig import Rig

_UNSTEADY_PCT = const(5)  # of a pressure drop, between the halves of a run
_AIR_LOUDER = const(3)
_AIR_QUIETER = const(4)


class Stretch:
    """The pulses from the first edge after now to the last one seen."""

    def __init__(self, timer: "PulseTimer") -> None:
        self._timer, self._before = timer, timer.pulses
        self._first: Edge | None = None

    def poll(self) -> None:
        if not self._first and self._timer.pulses != self._before:
            self._first = self._timer.mark()

    def timing(self) -> "Timing | None":
        return self._first and self._timer.since(self._first)


class Averaging:
    def __init__(self, rig: "Rig", with_taps: bool = True) -> None:
        self.rig, self.with_taps = rig, with_taps
        self.batches = Batches(len(rig.stand["sensors"]) if with_taps else 0)
        self.flags: list[str] = []
        self.restart()

    def restart(self) -> None:
        rig = self.rig
        self.began = self._ended = rig.clock.now()
        self.batches.clear()
        if self.with_taps:
            rig.sampler.want()
            rig.sampler.restart_batch()
        self._seen = rig.sampler.batches
        self._temperature_due = self._temperature_sum = self._temperatures = self._temperature_gaps = 0
        self.stretches = [Stretch(timer) for timer in rig.timers]

    def elapsed_ms(self) -> int:
        return self._ended - self.began

    def poll(self) -> bool:
        """True when a batch has just been completed."""
        rig = self.rig
        self._ended = now = rig.clock.now()
        for stretch in self.stretches:
            stretch.poll()
        if now >= self._temperature_due:
            self._temperature_due = now + 500
            millicelsius = rig.thermistor.millicelsius()
            if millicelsius is None:
                self._temperature_gaps += 1
            else:
                self._temperature_sum += millicelsius
                self._temperatures += 1
        if not self.with_taps or rig.sampler.batches == self._seen:
            return False
        rig.sampler.want(2000)
        self._seen = rig.sampler.batches
        return self.batches.add(rig.sampler.means)

    def each_sensor(self) -> "Generator[None, object, list[Summary | None]]":
        """A summary of each sensor, or None for one that failed or left its range."""
        sensors = range(len(self.batches.columns))
        summaries = yield from self.batches.summarise([[(index, 1)] for index in sensors])
        for index in sensors:
            if self.batches.fault(index) not in (None, "sensor_gaps"):
                summaries[index] = None
            yield
        return summaries

    def measured(self, elements: "list[Element]") -> "Generator[None, object, Measured]":
        """The readings as the log keeps them, less the flow, which the caller knows."""
        rig = self.rig
        known = self._temperatures > 3 * self._temperature_gaps
        measured: Measured = {
            "ms": self.elapsed_ms(),
            "mC": self._temperature_sum // self._temperatures if known else None,
            "flags": 0,
        }
        if rig.counters:
            measured["counters"] = [stretch.timing() for stretch in self.stretches[-len(rig.counters) :]]
        if self.with_taps:
            sensors = rig.stand["sensors"]
            summaries = yield from self.each_sensor()
            measured["sensors"] = []
            for index in range(len(sensors)):
                measured["sensors"].append(self._sensor(index, summaries))
                yield
            summaries.clear()
            signals = [taps for element in elements for taps in signals_of(element)]
            summaries = yield from self.batches.summarise([terms_of(sensors, taps) for taps in signals])
            measured["scatter"] = {}
            for taps, summary in zip(signals, summaries):
                if summary:
                    measured["scatter"][signal_name(taps)] = summary.scatter
                    if summary.drifts(_UNSTEADY_PCT):
                        self.flags.append("unsteady_flow")
        measured["flags"] = mask_of(self.flags)
        return measured

    def _sensor(self, index: int, summaries: "list[Summary | None]") -> "SensorMean":
        fault, summary = self.batches.fault(index), summaries[index]
        flags = [fault] if fault else []
        if not summary:
            return None, None, mask_of(flags)
        # Air in a line rings or cushions, so its tap is far louder or quieter than its like.
        sensors = self.rig.stand["sensors"]
        like = sensors[index].get("range_kpa")
        peers = sorted(
            other.jitter
            for other, sensor in zip(summaries, sensors)
            if other and is_gauge(sensor) and sensor["range_kpa"] == like
        )
        if len(peers) > 2 and is_gauge(sensors[index]):
            usual = peers[len(peers) // 2]
            if summary.jitter > (usual + 10) * _AIR_LOUDER or (summary.jitter + 10) * _AIR_QUIETER < usual:
                flags.append("air_suspected")
        return summary.mean, summary.scatter, mask_of(flags)
