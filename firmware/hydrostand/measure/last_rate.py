"""Follows the flow until the cock is shut, and tells whether it is still the flow that was measured."""

from hydrostand import const
from hydrostand.measure.pulse_timer import rate_difference

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Timing
    from hydrostand.drivers.shapes import Clock
    from hydrostand.measure.pulse_timer import PulseTimer

_WINDOW_MS = const(1000)
_LATE_MS = const(40)  # The two edges of a timing may have been seen this late, together.
_LEAST_CHANGE = const(20)  # thousandths


class LastRate:
    def __init__(self, timer: "PulseTimer", clock: "Clock") -> None:
        self._source, self._clock, self._wander, self._when_armed = timer.source, clock, timer.wander(), timer.latest
        self._pulses, self._edge_ms, _ = timer.mark()
        self._newer_pulses = self._older_pulses = self._pulses
        self._newer_ms = self._older_ms = self._polled_ms = self._edge_ms

    def poll(self) -> None:
        """It allocates nothing, so the capture may call it."""
        self._polled_ms = now = self._clock.now()
        pulses = self._source.count(now)
        if pulses != self._pulses:
            self._pulses, self._edge_ms = pulses, now
            if now - self._newer_ms >= _WINDOW_MS:
                self._older_pulses, self._older_ms = self._newer_pulses, self._newer_ms
                self._newer_pulses, self._newer_ms = pulses, now

    def differs_from(self, measured: "Timing") -> bool:
        pulses, ms, _ = measured
        if self._polled_ms - self._edge_ms > ms * 5 // (pulses * 4) + 100:
            return True  # The next pulse is overdue.
        last = self._when_armed
        if self._older_ms < self._newer_ms:
            last = (self._pulses - self._older_pulses, self._edge_ms - self._older_ms, _LATE_MS)
        return not last or rate_difference(last, measured) > _LEAST_CHANGE + 4 * self._wander
