"""A bouncing contact to ground: a button or a water meter's reed switch."""

from hydrostand import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from machine import Pin

    from hydrostand.drivers.shapes import Clock

_LONG_GAP_MS = const(30)
_EDGES_OF_A_CLOSURE = const(3)  # a bouncing closure has at least this many edges, and a spike at most two
_QUEUE_MS = const(10)  # all queued interrupts are handled within this time


class Switch:
    """Calls `on_close` at the first edge of each closure, then ignores the line for `settle_ms`.

    The interrupt handler reads the line too, so closures are counted even while the main loop is blocked.
    """

    def __init__(self, pin: "Pin", clock: "Clock", settle_ms: int, on_close: "Callable[[], None]") -> None:
        self.pin, self._clock, self._settle_ms, self._on_close = pin, clock, settle_ms, on_close
        self.closed = not pin.value()
        self._since, self._looked, self._looking = -settle_ms, 0, False
        self._late_edges = self._late_since = 0
        pin.irq(self._edge, pin.IRQ_FALLING | pin.IRQ_RISING)

    def _edge(self, pin: "Pin") -> None:
        if not self._looking:
            self.poll(self._clock.now(), True)

    def poll(self, now: int, moved: bool = False) -> None:
        self._looking = True
        looked, self._looked = self._looked, now
        if now - self._since < self._settle_ms:
            pass
        elif self.closed:
            if self.pin.value() and self.pin.value():
                self.closed, self._since = False, now
        else:
            # The ESP32 runs interrupt handlers late, so after a long transfer the contact may already be open again.
            if now - looked > _LONG_GAP_MS and looked - self._since >= self._settle_ms:
                self._late_edges, self._late_since = 0, now
            self._late_edges += moved
            unseen = self._late_edges == _EDGES_OF_A_CLOSURE and now - self._late_since < _QUEUE_MS
            # Read twice, to ignore spikes of a few microseconds.
            if unseen or not (self.pin.value() or self.pin.value()):
                self.closed, self._since, self._late_edges = True, now, _EDGES_OF_A_CLOSURE + 1
                self._on_close()
        self._looking = False
