"""Times a meter's pulses from edge to edge, and tells whether the flow is steady."""

from hydrostand import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Timing
    from hydrostand.drivers.shapes import Meter

    Edge = tuple[int, int, int]  # the pulse count, the time, and the ms by which the edge may have been seen late

# In thousandths. Each grows with the flow's usual wander, which is the mean step from one window to the next.
_STEADY = const(20)
_CHANGE = const(30)
_ALWAYS_A_CHANGE = const(100)
_SURGING = const(20)  # a mean step above this is surging, not ordinary wander
_FIRST_WANDER = const(8)
_LARGEST_WANDER = const(50)
_WINDOW_MS = const(1500)


def rate_difference(one: "Timing", other: "Timing") -> int:
    """By how many thousandths two timings' rates differ, beyond what their resolution explains."""
    (pulses, ms, doubt), (other_pulses, other_ms, other_doubt) = one, other
    blur = doubt * 1000 // ms + other_doubt * 1000 // other_ms
    return abs(pulses * other_ms - other_pulses * ms) * 1000 // (pulses * other_ms) - blur


def _step(one: "Timing", other: "Timing") -> int:
    return rate_difference((one[0], one[1], 0), (other[0], other[1], 0))


class FlowWatch:
    """Tells a change of the valve from ordinary wander. It compares each new rate with the mean since it started."""

    def __init__(self, timer: "PulseTimer") -> None:
        self._timer, self._judged, self._so_far = timer, timer.latest, timer.latest
        self._steps = self._stepped = 0

    def is_surging(self) -> bool:
        """Whether the flow oscillates. Near a peak or a trough, `has_changed` can miss that during a short run."""
        return self._steps > 2 and self._stepped > _SURGING * self._steps

    def has_changed(self) -> bool:
        timer, latest = self._timer, self._timer.latest
        if latest is self._judged or not self._so_far:
            return False
        before, self._judged = self._judged, latest
        if not (latest and before):
            return True
        self._steps, self._stepped = self._steps + 1, self._stepped + _step(latest, before)
        changed = rate_difference(latest, self._so_far) > min(_CHANGE + 7 * timer.wander(), _ALWAYS_A_CHANGE)
        (pulses, ms, doubt), (more_pulses, more_ms, _) = self._so_far, latest
        self._so_far = (pulses + more_pulses, ms + more_ms, doubt)
        return changed


class PulseTimer:
    def __init__(self, source: "Meter") -> None:
        self.source = source
        self.pulses = source.count(0)
        self._edge_ms = self._late_ms = self._polled = 0
        self._window_start: Edge | None = None
        self.latest: Timing | None = None  # None while there is no flow
        self._previous: Timing | None = None
        self._wander = 16 * _FIRST_WANDER

    def poll(self, now: int) -> None:
        pulses = self.source.count(now)
        if pulses != self.pulses:
            self._late_ms = (now - self._polled) // abs(pulses - self.pulses) + 1
            # The middle of the time in which it can have come.
            self.pulses, self._edge_ms = pulses, now - self._late_ms // 2
            if self._window_start:
                _, began, _ = self._window_start
                if self._edge_ms - began >= _WINDOW_MS:
                    self._previous, self.latest = self.latest, self.since(self._window_start)
                    self._window_start = self.mark()
                    self._note_wander()
            else:
                self._window_start = self.mark()
        elif self._window_start and now - self._edge_ms > self._patience_ms():
            self.forget()
        self._polled = now

    def _note_wander(self) -> None:
        if self.latest and self._previous:
            step = _step(self.latest, self._previous)
            if step < _LARGEST_WANDER:
                self._wander += step - self._wander // 16

    def wander(self) -> int:
        return self._wander // 16

    def forget(self) -> None:
        self._window_start = self.latest = self._previous = None

    def _patience_ms(self) -> int:
        if not self.latest:
            return self.source.silence_ms
        pulses, ms, _ = self.latest
        return max(3 * ms // pulses, _WINDOW_MS)

    def mark(self) -> "Edge":
        """The last edge."""
        return self.pulses, self._edge_ms, self._late_ms

    def since(self, mark: "Edge") -> "Timing | None":
        pulses, edge_ms, late_ms = mark
        if self.pulses == pulses or self._edge_ms == edge_ms:
            return None
        return self.pulses - pulses, self._edge_ms - edge_ms, self._late_ms + late_ms

    def watch(self) -> FlowWatch:
        return FlowWatch(self)

    def has_turned_since(self, pulses: int) -> bool:
        """Whether there were more pulses since that count than interference can explain."""
        return abs(self.pulses - pulses) > self.source.stray_pulses

    def is_turning(self) -> bool:
        """True from the first pulse, before there is a rate."""
        return self._window_start is not None

    def is_steady(self) -> bool:
        if not (self.latest and self._previous):
            return False
        if rate_difference(self.latest, self._previous) > _STEADY + 2 * self.wander():
            return False
        # With a slow meter, a late pulse is the first sign that the flow has dropped.
        pulses, ms, _ = self.latest
        return self._polled - self._edge_ms <= ms * 5 // (pulses * 4) + 100
