"""A run on the flow meter: wait for steady flow, average, and stop by the stand's rule."""

from hydrostand import const
from hydrostand.core.fixed import BITS
from hydrostand.core.flow import plain_flow
from hydrostand.core.signals import signals_of, terms_of
from hydrostand.core.value import MILLION, Value, ratio, stated_mm

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Generator

    from hydrostand.core.shapes import Element, Point, Terms, Timing
    from hydrostand.measure.averaging import Averaging
    from hydrostand.measure.pulse_timer import PulseTimer

_SHORTEST_MS = const(8000)  # less says too little about the scatter
_SHARP_MS = const(50)
_SHORTEST_FIXED_MS = const(3000)


class Run:
    """`waiting`, `restarted` and `percent` are for the display."""

    def __init__(
        self, averaging: "Averaging", meter: "PulseTimer", elements: "list[Element]", curve: "list[Point] | None"
    ) -> None:
        rig = averaging.rig
        self.averaging, self._rig, self._meter, self._curve = averaging, rig, meter, curve
        self._watched = [element for element in elements if averaging.with_taps and "taps" in element]
        self._signals: list[Terms] = []
        self.waiting, self.restarted, self.percent = not meter.is_steady(), False, 0

    def measure(self) -> "Generator[None, object, Timing | None]":
        """Returns the meter's timing over the run, or None if no water flowed."""
        clock, meter = self._rig.clock, self._meter
        restart_until = clock.now() + self._rig.rules["limit_s"] // 1000
        for element in self._watched:
            self._signals.append(terms_of(self._rig.stand["sensors"], signals_of(element)[-1]))
            yield
        while True:
            self.waiting, self.percent = True, 0
            while not meter.is_steady() and clock.now() < restart_until:
                yield
            if not meter.latest:
                return None
            self.waiting = False
            timing = yield from self._average(meter.latest, restart_until)
            if timing:
                return timing
            self.restarted = True

    def _average(self, rate: "Timing", restart_until: int) -> "Generator[None, object, Timing | None]":
        """Returns None if the flow changed and the run is to start again."""
        meter, averaging = self._meter, self.averaging
        pulses = meter.pulses
        while meter.late_ms > _SHARP_MS and meter.pulses == pulses and meter.latest:
            yield  # the last edge came during a stall, so its time is not well known
        averaging.restart()
        averaging.flags = []
        start, judged = meter.mark(), rate
        flow = plain_flow(self._rig.stand, self._curve, rate)
        limits = []
        for element in self._watched:
            limits.append(self._scatter_limit(element, flow))
            yield
        last_pulse = None
        # The run ends on an edge, so that the flow is known over all of it.
        while last_pulse is None or meter.pulses == last_pulse:
            yield
            new_batch = averaging.poll()
            if not meter.latest:
                return None
            if meter.latest is not judged:
                judged = meter.latest
                if meter.differs(rate):
                    if self._rig.clock.now() < restart_until:
                        return None
                    averaging.flags.append("unsteady_flow")
            if last_pulse is None and (new_batch or not averaging.with_taps):
                done = yield from self._is_done(flow, limits)
                if done:
                    last_pulse = meter.pulses
        return meter.since(start)

    def _scatter_limit(self, element: "Element", flow: Value) -> "int | None":
        """The standard scatter allowed, in hundredths of a pascal; None where the target is a share of the signal."""
        if element["kind"] != "fitting":
            return None
        # The velocity head is ρv²/2, or 809 Q²/d⁴ in pascals, and U is twice the scatter.
        head = (flow // stated_mm(min(element["bore_mm"])).squared()).squared().raw * 809
        limit: int = head * self._rig.rules["target"] * 50 // MILLION >> BITS
        return limit

    def _is_done(self, flow: Value, limits: "list[int | None]") -> "Generator[None, object, bool]":
        rules, averaging = self._rig.rules, self.averaging
        elapsed = averaging.elapsed_ms()
        if rules["stop"] == "time":
            needed = rules["time_s"] // 1000
        elif rules["stop"] == "volume":
            needed = max(ratio(rules["volume_l"], MILLION).raw // flow.raw, _SHORTEST_FIXED_MS)
        else:
            needed = _SHORTEST_MS
            if self._signals and elapsed >= _SHORTEST_MS // 2:
                needed = max(needed, (yield from self._needed_ms(elapsed, limits)))
            if needed > rules["limit_s"] // 1000:
                needed = rules["limit_s"] // 1000
                if elapsed >= needed:
                    averaging.flags.append("time_limit")
        if elapsed >= _SHORTEST_MS // 2 or rules["stop"] != "auto" or not self._signals:
            self.percent = max(self.percent, min(100 * elapsed // needed, 99))
        else:
            self.percent = elapsed // 400
        return bool(elapsed >= needed)

    def _needed_ms(self, elapsed: int, limits: "list[int | None]") -> "Generator[None, object, int]":
        """How long the worst signal needs, given that scatter falls as the root of time."""
        summaries = yield from self.averaging.batches.summarise(self._signals)
        needed = 0
        for summary, limit in zip(summaries, limits):
            if summary:
                if limit is None:
                    limit = abs(summary.mean) * self._rig.rules["target_pct"] // (200 * MILLION)
                needed = max(needed, elapsed * summary.scatter**2 // max(limit, 1) ** 2)
        return needed
