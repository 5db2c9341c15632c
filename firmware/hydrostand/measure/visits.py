"""One sensor visits the taps in turn. The flow and the supply change meanwhile, and this corrects for both.

Each visit is averaged in two halves. Their difference shows whether the reading has settled, and how much it wanders.
Pressures are in hundredths of a pascal.
"""

from hydrostand import const
from hydrostand.core import MILLION, PER_MM_OF_WATER
from hydrostand.core.fixed import isqrt
from hydrostand.core.flags import Unavailable, mask_of
from hydrostand.core.meter_curve import nanolitres_a_second
from hydrostand.core.signals import is_gauge
from hydrostand.core.statistics import student
from hydrostand.measure.averaging import Averaging
from hydrostand.measure.sampler import BATCH_MS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Generator

    from hydrostand.core.shapes import Calibration, SensorMean, Timing
    from hydrostand.measure.instruments import Instruments

    Half = tuple[int, int]  # the mean pressure, and the flow in µL/s or 0 if it is not known

_USUAL_VISIT_S = const(8)
_LEAST_SETTLING_MS = const(750)
_MANY_VISITS = const(8)
_MOST_HALVES = const(10)
_MOST_SETTLED_STEP_MM = const(10)
_MOST_CREEP_MM = const(5)  # A header tank that refills during the round moves this far.


class Visit:
    def __init__(self, ms: int, halves: "list[Half]", flag: str = "") -> None:
        """`halves` is empty if the sensor gave no reading."""
        self.ms, self.halves, self.flag = ms, halves, flag


class Visits:
    """`percent` and `is_settling` are for the display."""

    def __init__(self, instruments: "Instruments", calibration: "Calibration") -> None:
        self._instruments, self._averaging, self._curve = instruments, Averaging(instruments), calibration.get("meter")
        self._index = len(instruments.stand["sensors"]) - 1
        self._is_gauge = is_gauge(instruments.stand["sensors"][self._index])
        zero = calibration["zero"][self._index] if "zero" in calibration else None
        self._at_no_flow = zero[0] if zero else 0
        self._batches_in_half = instruments.rules.get("tap_s", _USUAL_VISIT_S * MILLION) // (2000 * BATCH_MS)
        self._flow = 0  # The readings are corrected to this flow.
        self.refer_to(instruments.meter.latest if instruments.meter else None)
        self.done: list[Visit] = []
        self.percent, self.is_settling = 0, False

    def refer_to(self, timing: "Timing | None") -> None:
        self._flow = self._flow_of(timing)

    def _flow_of(self, timing: "Timing | None") -> int:
        return nanolitres_a_second(self._instruments.stand, self._curve, timing) // 1000 if timing else 0

    def visit(self) -> "Generator[None, object, None]":
        """Adds a visit to `done`. Raises `Unavailable` if the sensor gives no reading."""
        clock, self.percent, self.is_settling = self._instruments.clock, 0, True
        until = clock.now() + _LEAST_SETTLING_MS
        while clock.now() < until:
            self._instruments.sampler.want()
            yield
        self.is_settling = False
        halves = [(yield from self._half(0))]
        if self._is_gauge and not self.done:
            # If the zero was taken with the pump off, the first tap is nearer to the head that no flow would give.
            self._at_no_flow = max(self._at_no_flow, halves[0][0])
        for _ in range(_MOST_HALVES):
            halves = halves[-1:] + [(yield from self._half(50))]
            self.is_settling = self._still_moves(halves)
            if not self.is_settling:
                break
        self.done.append(Visit(clock.now(), halves, "tap_drifting" * self.is_settling))

    def skip(self, flag: str) -> None:
        self.done.append(Visit(0, [], flag))

    def _half(self, from_percent: int) -> "Generator[None, object, Half]":
        averaging, batches = self._averaging, self._averaging.batches
        averaging.restart()
        while batches.count < self._batches_in_half:
            yield
            if averaging.poll():
                self.percent = from_percent + 50 * batches.count // self._batches_in_half
        if (fault := batches.fault(self._index)) not in (None, "sensor_gaps"):
            raise Unavailable(fault)
        series = batches.series([(self._index, 1)])
        timing = averaging.pulse_spans[0].timing() if self._instruments.meter else None
        # A slow meter may give too few pulses for that.
        spans_the_half = timing and 4 * timing[1] > 3 * averaging.elapsed_ms()
        return sum(series) // len(series), self._flow_of(timing if spans_the_half else None)

    def _corrected(self, half: "Half") -> int:
        """The pressure, corrected to the reference flow.

        The loss from the supply to a tap goes as the square of the flow.
        """
        pressure, flow = half
        if not (flow and self._flow):
            return pressure
        return self._at_no_flow + (pressure - self._at_no_flow) * self._flow**2 // flow**2

    def _level(self, halves: "list[Half]") -> int:
        return sum(map(self._corrected, halves)) // 2

    def _step(self, halves: "list[Half]") -> int:
        first, second = map(self._corrected, halves)
        return second - first

    def _step_scatter(self) -> "int | None":
        """The scatter of the step between a visit's halves.

        A step that all visits share, such as a drift, is left out.
        """
        steps = [self._step(visit.halves) for visit in self.done if visit.halves]
        if not steps:
            return None
        shared = sum(steps) // len(steps) if len(steps) >= _MANY_VISITS else 0
        freedom = len(steps) - (len(steps) >= _MANY_VISITS)
        return student(sum((step - shared) ** 2 for step in steps) // freedom, freedom)

    def _scatter(self) -> int:
        """The scatter of a visit's mean.

        Its variance is 2/3 of a step's, if the supply wanders on the time scale of a half.
        """
        return isqrt(2 * (self._step_scatter() or 0) ** 2 // 3)

    def _still_moves(self, halves: "list[Half]") -> bool:
        scatter, limit = self._step_scatter(), _MOST_SETTLED_STEP_MM * PER_MM_OF_WATER
        return abs(self._step(halves)) > (limit if scatter is None else min(limit, PER_MM_OF_WATER + 3 * scatter))

    def _change(self, earlier: int) -> "int | None":
        """The change of pressure from an earlier visit to the last one."""
        old, new = self.done[earlier].halves, self.done[-1].halves
        return self._level(new) - self._level(old) if old and new else None

    def is_like_the_one_before(self) -> bool:
        change = self._change(-2) if len(self.done) > 1 else None
        return change is not None and abs(change) < PER_MM_OF_WATER + 4 * self._scatter()

    def is_unlike_the_first(self) -> bool:
        return abs(self._change(0) or 0) > _MOST_CREEP_MM * PER_MM_OF_WATER + 6 * self._scatter()

    def means(self) -> "list[SensorMean]":
        """The mean at each place. If there are several places, the last visit was to the first place again."""
        first, last, moves = self.done[0], self.done[-1], max(len(self.done) - 1, 1)
        variance, closing = self._scatter() ** 2, self._change(0) or 0
        # The drift is taken as linear in time. Any part above `_MOST_CREEP_MM` may have come in steps between any taps.
        in_steps = max(abs(closing) - _MOST_CREEP_MM * PER_MM_OF_WATER, 0)
        variance += ((closing // moves) ** 2 + in_steps**2 // moves) // 2  # Each of the two taps carries half.
        found: list[SensorMean] = []
        for visit in self.done[:moves]:
            mask = mask_of([visit.flag] if visit.flag else [])
            if visit.halves:
                drift = closing * (visit.ms - first.ms) // (last.ms - first.ms) if closing else 0
                scatter = isqrt(variance + self._doubt_of_flow(visit.halves) ** 2)
                found.append((self._level(visit.halves) - drift, scatter, mask))
            else:
                found.append((None, None, mask))
        return found

    def _doubt_of_flow(self, halves: "list[Half]") -> int:
        raw = sum(pressure for pressure, _ in halves) // 2
        if self._flow and all(flow for _, flow in halves):
            return (self._level(halves) - raw) // 10  # The real exponent of the flow is between 1.75 and 2.
        wander = self._instruments.stand["accuracy"]["wander_pct"]  # It is a limit, and 173 is 100 √3.
        return 2 * (raw - self._at_no_flow) * wander // (173 * MILLION)
