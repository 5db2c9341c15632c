"""A run on the flow meter: wait for steady flow, average, and stop by the stand's rule."""

from hydrostand import const
from hydrostand.core.fixed import BITS
from hydrostand.core.kinds import series_key
from hydrostand.core.meter_curve import nanolitres_a_second
from hydrostand.core.value import MILLION, Value, ratio, stated_mm
from hydrostand.measure.sampler import BATCH_MS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Generator

    from hydrostand.core.shapes import Element, Point, Timing
    from hydrostand.measure.line import Line
    from hydrostand.measure.pulse_timer import PulseTimer

_SHORTEST_MS = const(8000)  # a shorter run gives a poor estimate of the scatter
_SHORTEST_FIXED_MS = const(3000)
_SLOW_MS = const(40_000)
_RIPPLE = const(2000)  # Hundredths of a pascal between samples. Sensor noise and eddies give less.
# A correlation, in thousandths. Eddies last longer than a batch and give more. Ripple gives less.
_RIPPLE_R = const(300)


class Run:
    """`waiting`, `restarted`, `percent` and `slowed_by` are for the display."""

    def __init__(self, line: "Line", meter: "PulseTimer", curve: "list[Point] | None") -> None:
        self._line, self._meter, self._curve = line, meter, curve
        self._averaging, self._instruments = line.averaging, line.averaging.instruments
        self.waiting, self.restarted, self.percent = not meter.is_steady(), False, 0
        self.slowed_by: str | None = None
        self._r, self._has_rough_zero, self._needed = 0, False, 0

    def measure(self) -> "Generator[None, object, Timing | None]":
        """Returns the meter's timing over the run, or None if no water flowed."""
        clock, meter = self._instruments.clock, self._meter
        restart_until = clock.now() + self._instruments.rules["limit_s"] // 1000
        yield from self._line.prepare()
        while True:
            self.waiting, self.percent, self.slowed_by = True, 0, None
            while not meter.is_steady() and clock.now() < restart_until:
                yield
            if not meter.latest:
                return None
            self.waiting = False
            timing = yield from self._average(meter.latest, restart_until)
            if timing:
                if self.slowed_by == "ripple" or (self._has_rough_zero and self._averaging.swing() > _RIPPLE):
                    self._averaging.flags.append("ripple")
                return timing
            self.restarted = True

    def _average(self, rate: "Timing", restart_until: int) -> "Generator[None, object, Timing | None]":
        """Returns None if the flow changed and the run is to start again."""
        meter, averaging = self._meter, self._averaging
        flow, limits = ratio(nanolitres_a_second(self._instruments.stand, self._curve, rate), MILLION * MILLION), []
        for element, _ in self._line.watched:
            limits.append(self._scatter_limit(element, flow))
            yield
        # The run begins and ends on a pulse edge, so that the flow and the heads cover the same time.
        pulses = meter.pulses
        while meter.pulses == pulses and meter.latest:
            yield
        averaging.restart()
        averaging.flags, self._needed = [], 0
        start, last_pulse = meter.mark(), None
        watch = meter.watch()
        while last_pulse is None or meter.pulses == last_pulse:
            yield
            new_batch = averaging.poll()
            if not meter.latest:
                return None
            if watch.has_changed():
                if self._instruments.clock.now() < restart_until:
                    return None
                averaging.flags.append("unsteady_flow")
            if last_pulse is None and (new_batch or not averaging.with_taps):
                done = yield from self._is_done(flow, limits)
                if done:
                    last_pulse = meter.pulses
        if watch.is_surging():
            averaging.flags.append("unsteady_flow")
        return meter.since(start)

    def _scatter_limit(self, element: "Element", flow: Value) -> int:
        """The standard scatter that meets the target for U(ξ), in hundredths of a pascal. It is 0 for other kinds."""
        if series_key(element) != "xi":
            return 0
        # The velocity head is ρv²/2, or 809 Q²/d⁴ in pascals, and U is twice the scatter.
        head = (flow // stated_mm(min(element["bore_mm"])).squared()).squared().raw * 809
        return head * self._instruments.rules["target"] * 50 // MILLION >> BITS

    def _is_done(self, flow: Value, limits: list[int]) -> "Generator[None, object, bool]":
        rules, averaging = self._instruments.rules, self._averaging
        elapsed = averaging.elapsed_ms()
        if self._line.swing_watch.swinging:
            return True  # More averaging would not make the result true.
        judged = bool(limits) and elapsed >= _SHORTEST_MS // 2
        # This check takes time from sampling, so it runs only on every second batch until the end is near.
        if judged and (averaging.batched % 2 or self._needed < elapsed + 2000):
            self._needed = yield from self._needed_ms(elapsed, limits)
        needed = max(_SHORTEST_MS, self._needed)
        if rules["stop"] == "time":
            needed = rules["time_s"] // 1000
        elif rules["stop"] == "volume":
            needed = max(ratio(rules["volume_l"], MILLION).raw // flow.raw, _SHORTEST_FIXED_MS)
        elif needed > rules["limit_s"] // 1000:
            needed = rules["limit_s"] // 1000
            if elapsed >= needed:
                averaging.flags.append("time_limit")
        if judged or rules["stop"] != "auto" or not limits:
            self.percent = max(self.percent, min(100 * elapsed // needed, 99))
        else:
            self.percent = elapsed // 400
        return elapsed >= needed

    def _needed_ms(self, elapsed: int, limits: list[int]) -> "Generator[None, object, int]":
        """Estimates how long the run must be. Scatter falls as the square root of time.

        The largest of many noisy estimates is too high, so the result is half of it, or their mean if that is more.
        """
        summaries = yield from self._line.summaries()
        needs, r, rough = [], 0, 0
        for (_, place), limit in zip(self._line.watched, limits):
            if summary := summaries[place]:
                limit = max(limit, abs(summary.mean) * self._instruments.rules["target_pct"] // (200 * MILLION), 1)
                needs.append(elapsed * summary.scatter**2 // limit**2)
                r += summary.r
                rough += self._line.zero_variance(place) > max(limit, summary.scatter) ** 2
        self._has_rough_zero = 2 * rough > len(needs)  # a pump's ripple also makes the zero noisy
        needed = max(sum(needs) // len(needs), max(needs) // 2) if needs else 0
        # Merged batches are longer than the eddies, so their r says nothing.
        if needs and self._averaging.batches.period_ms() == BATCH_MS:
            self._r = r // len(needs)
        self.slowed_by = None
        stops_by_itself = self._instruments.rules["stop"] == "auto"
        if needs and elapsed >= _SHORTEST_MS and max(needed, elapsed * stops_by_itself) > _SLOW_MS:
            rippling = self._averaging.swing() > _RIPPLE and self._r < _RIPPLE_R
            self.slowed_by = "ripple" if rippling else "turbulence"
        return needed
