"""Times a meter's pulses from edge to edge, and tells whether the flow is steady.

A timing is (pulses, ms from the first edge to the last, ms by which the two may have been seen late).
"""

from hydrostand import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from hydrostand.drivers import hall, reed

    Timing = tuple[int, int, int]

_STEADY_PCT = const(2)
_CHANGE_PCT = const(3)
_WINDOW_MS = const(1500)


def _alike(a: "Timing", b: "Timing", percent: int) -> bool:
    """Whether two timings give the same rate, as far as their resolution can tell."""
    allowed = percent * 10 + a[2] * 1000 // a[1] + b[2] * 1000 // b[1]
    return abs(a[0] * b[1] - b[0] * a[1]) * 1000 <= a[0] * b[1] * allowed


class PulseTimer:
    def __init__(self, source: "hall.Meter | reed.Meter") -> None:
        self._source = source
        self.pulses = source.count(0)
        self._edge_ms = self._late_ms = self._polled = 0
        self._window_start: Timing | None = None
        self.latest: Timing | None = None  # None while the water stands
        self._previous: Timing | None = None

    def poll(self, now: int) -> None:
        pulses = self._source.count(now)
        if pulses != self.pulses:
            self._late_ms = (now - self._polled) // abs(pulses - self.pulses) + 1
            self.pulses, self._edge_ms = pulses, now - self._late_ms // 2  # the middle of when it can have been
            if not self._window_start:
                self._window_start = self.mark()
            elif self._edge_ms - self._window_start[1] >= _WINDOW_MS:
                self._previous, self.latest = self.latest, self.since(self._window_start)
                self._window_start = self.mark()
        elif self._window_start and now - self._edge_ms > self._patience_ms():
            self.forget()
        self._polled = now

    def forget(self) -> None:
        self._window_start = self.latest = self._previous = None

    def _patience_ms(self) -> int:
        if self.latest:
            return max(3 * self.latest[1] // self.latest[0], _WINDOW_MS)
        return self._source.silence_ms

    def mark(self) -> "Timing":
        """The last edge."""
        return self.pulses, self._edge_ms, self._late_ms

    def since(self, mark: "Timing") -> "Timing | None":
        if self.pulses == mark[0] or self._edge_ms == mark[1]:
            return None
        return self.pulses - mark[0], self._edge_ms - mark[1], self._late_ms + mark[2]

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
        return self._polled - self._edge_ms <= self.latest[1] * 5 // (self.latest[0] * 4) + 100
