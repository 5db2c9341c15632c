"""Times a meter's pulses from edge to edge, and tells whether the flow is steady."""

from hydrostand import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Timing
    from hydrostand.drivers.shapes import Meter

    Edge = tuple[int, int, int]  # the count that it made, its time, and the ms by which it may have been seen late

_STEADY_PCT = const(2)
_CHANGE_PCT = const(3)
_WINDOW_MS = const(1500)


def _alike(one: "Timing", other: "Timing", percent: int) -> bool:
    """Whether two timings give the same rate, as far as their resolution can tell."""
    (pulses, ms, doubt), (other_pulses, other_ms, other_doubt) = one, other
    allowed = percent * 10 + doubt * 1000 // ms + other_doubt * 1000 // other_ms
    return abs(pulses * other_ms - other_pulses * ms) * 1000 <= pulses * other_ms * allowed


class PulseTimer:
    def __init__(self, source: "Meter") -> None:
        self._source = source
        self.pulses = source.count(0)
        self._edge_ms = self.late_ms = self._polled = 0
        self._window_start: Edge | None = None
        self.latest: Timing | None = None  # None while the water stands
        self._previous: Timing | None = None

    def poll(self, now: int) -> None:
        pulses = self._source.count(now)
        if pulses != self.pulses:
            self.late_ms = (now - self._polled) // abs(pulses - self.pulses) + 1
            self.pulses, self._edge_ms = pulses, now - self.late_ms // 2  # the middle of when it can have been
            if self._window_start:
                _, began, _ = self._window_start
                if self._edge_ms - began >= _WINDOW_MS:
                    self._previous, self.latest = self.latest, self.since(self._window_start)
                    self._window_start = self.mark()
            else:
                self._window_start = self.mark()
        elif self._window_start and now - self._edge_ms > self._patience_ms():
            self.forget()
        self._polled = now

    def forget(self) -> None:
        self._window_start = self.latest = self._previous = None

    def _patience_ms(self) -> int:
        if not self.latest:
            return self._source.silence_ms
        pulses, ms, _ = self.latest
        return max(3 * ms // pulses, _WINDOW_MS)

    def mark(self) -> "Edge":
        """The last edge."""
        return self.pulses, self._edge_ms, self.late_ms

    def since(self, mark: "Edge") -> "Timing | None":
        pulses, edge_ms, late_ms = mark
        if self.pulses == pulses or self._edge_ms == edge_ms:
            return None
        return self.pulses - pulses, self._edge_ms - edge_ms, self.late_ms + late_ms

    def differs(self, rate: "Timing") -> bool:
        """Whether the flow is no longer what it was."""
        return self.latest is not rate and not (self.latest and _alike(self.latest, rate, _CHANGE_PCT))

    def is_turning(self) -> bool:
        """True from the first pulse, before there is a rate."""
        return self._window_start is not None

    def is_steady(self) -> bool:
        if not (self.latest and self._previous and _alike(self.latest, self._previous, _STEADY_PCT)):
            return False
        # A slow meter's next pulse being overdue is the first sign of a lower flow.
        pulses, ms, _ = self.latest
        return self._polled - self._edge_ms <= ms * 5 // (pulses * 4) + 100
