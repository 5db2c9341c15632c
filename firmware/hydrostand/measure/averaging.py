"""Gathers batches, temperatures and counter pulses for as long as it is polled."""

from hydrostand import const
from hydrostand.core.flags import mask_of
from hydrostand.measure.batches import Batches

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Generator, Sequence

    from hydrostand.core.shapes import Measured, Terms, Timing
    from hydrostand.measure.batches import Summary
    from hydrostand.measure.instruments import Instruments
    from hydrostand.measure.pulse_timer import Edge, PulseTimer


class PulseSpan:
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
    def __init__(self, instruments: "Instruments", with_taps: bool = True) -> None:
        self.instruments, self.with_taps = instruments, with_taps
        self.batches = Batches(len(instruments.stand["sensors"]) if with_taps else 0)
        self.flags: list[str] = []
        self.batched = 0  # goes up whenever the batches change
        self.before_merging: Callable[[], None] | None = None
        self.restart()

    def restart(self) -> None:
        instruments = self.instruments
        self.began = self._ended = instruments.clock.now()
        self.batches.clear()
        self.batched, self._swings, self._swing_count = self.batched + 1, 0, 0
        if self.with_taps:
            instruments.sampler.want()
            instruments.sampler.restart_batch()
        self._seen = instruments.sampler.batches
        self._temperature_due = self._temperature_sum = self._temperatures = self._temperature_gaps = 0
        self.pulse_spans = [PulseSpan(timer) for timer in instruments.timers]

    def elapsed_ms(self) -> int:
        return self._ended - self.began

    def poll(self) -> bool:
        """True when a batch has just been completed."""
        instruments = self.instruments
        self._ended = now = instruments.clock.now()
        for span in self.pulse_spans:
            span.poll()
        if instruments.thermistor and now >= self._temperature_due:
            self._temperature_due = now + 500
            millicelsius = instruments.thermistor.millicelsius()
            if millicelsius is None:
                self._temperature_gaps += 1
            else:
                self._temperature_sum += millicelsius
                self._temperatures += 1
        if not self.with_taps or instruments.sampler.batches == self._seen:
            return False
        instruments.sampler.want(2000)
        self._seen = instruments.sampler.batches
        self._swings, self._swing_count = self._swings + instruments.sampler.swing, self._swing_count + 1
        complete = self.batches.add(instruments.sampler.means)
        self.batched += complete
        if self.before_merging and self.batches.is_about_to_merge():
            self.before_merging()
        return complete

    def swing(self) -> int:
        """The mean of `Sampler.swing` over the batches so far."""
        return self._swings // max(self._swing_count, 1)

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

    def measured(self, summaries: "list[Summary | None]", blamed: dict[str, list[int]]) -> "Measured":
        """`blamed` has the sensors that get each flag."""
        measured: Measured = {"ms": self.elapsed_ms(), "mC": self.millicelsius(), "flags": mask_of(self.flags)}
        if self.instruments.counters:
            measured["counters"] = [span.timing() for span in self.pulse_spans[-len(self.instruments.counters) :]]
        if self.with_taps:
            measured["sensors"] = []
            for index, summary in enumerate(summaries):
                fault = self.batches.fault(index)
                mask = mask_of(([fault] if fault else []) + [flag for flag in blamed if index in blamed[flag]])
                measured["sensors"].append((summary.mean, summary.scatter, mask) if summary else (None, None, mask))
        return measured
