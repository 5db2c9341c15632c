"""A bouncing contact to ground: a button or a water meter's reed switch."""

from hydrostand import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from machine import Pin

_LONG_GAP_MS = const(25)


class Switch:
    """Acts on the first edge, then ignores the line for `settle_ms`."""

    def __init__(self, pin: "Pin", settle_ms: int) -> None:
        self.pin, self._settle_ms = pin, settle_ms
        self.closed = not pin.value()
        self.since, self._polled = -settle_ms, 0
        self._touched = False
        # Interrupts are only scheduled on the ESP32, so they time nothing: they tell of a closure that no poll saw.
        pin.irq(self._touch, pin.IRQ_FALLING)

    def _touch(self, pin: "Pin") -> None:
        self._touched = True

    def poll(self, now: int) -> bool:
        """True once for each closure."""
        touched, self._touched = self._touched, False
        polled, self._polled = self._polled, now
        if now - self.since < self._settle_ms:
            return False
        if self.closed:
            if self.pin.value():
                self.closed, self.since = False, now
            return False
        unseen = touched and now - polled > _LONG_GAP_MS and polled - self.since >= self._settle_ms
        # Read twice, to pass over microsecond chatter.
        if unseen or not (self.pin.value() or self.pin.value()):
            self.closed, self.since = True, now
        return self.closed
