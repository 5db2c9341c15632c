"""Gathers batches, temperatures and counter pulses for as long as it is polled."""

from hydrostand import const
from hydrostand.core.flags import mask_of
from hydrostand.measure.batches import Batches

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Generator, Sequence

    from hydrostand.core.shapes import Measured, Terms, Timing
    from hydrostand.measure.batches import Summary
    from hydrostand.measure.pulse_timer import Edge, PulseTimer
    from hydrostand.measure.rig import Rig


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
        self.batched = 0  # goes up whenever the batches change
        self.restart()

    def restart(self) -> None:
        rig = self.rig
        self.began = self._ended = rig.clock.now()
        self.batches.clear()
        self.batched, self._swings, self._swung = self.batched + 1, 0, 0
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
        self._swings, self._swung = self._swings + rig.sampler.swing, self._swung + 1
        complete = self.batches.add(rig.sampler.means)
        self.batched += complete
        return complete

    def swing(self) -> int:
        """The mean of the sampler's."""
        return self._swings // max(self._swung, 1)

    def millicelsius(self) -> "int | None":
        known = self._temperatures > 3 * self._temperature_gaps
        return self._temperature_sum // self._temperatures if known else None

    def each_sensor(
        self, common: "Terms | None" = None, shares: "Sequence[int]" = ()
    ) -> "Generator[None, object, list[Summary | None]]":
        """A summary of each sensor, or None for one that failed or left its range."""
        sensors = range(len(self.batches.columns))
        summaries = yield from self.batches.summarise([[(index, 1)] for index in sensors], common, shares)
        return [summaries[index] if self.batches.fault(index) in (None, "sensor_gaps") else None for index in sensors]

    def measured(self, summaries: "list[Summary | None]", airy: list[int]) -> "Measured":
        measured: Measured = {"ms": self.elapsed_ms(), "mC": self.millicelsius(), "flags": mask_of(self.flags)}
        if self.rig.counters:
            measured["counters"] = [stretch.timing() for stretch in self.stretches[-len(self.rig.counters) :]]
        if self.with_taps:
            measured["sensors"] = []
            for index, summary in enumerate(summaries):
                fault = self.batches.fault(index)
                mask = mask_of(([fault] if fault else []) + ["air_suspected"] * (index in airy))
                measured["sensors"].append((summary.mean, summary.scatter, mask) if summary else (None, None, mask))
        return measured
