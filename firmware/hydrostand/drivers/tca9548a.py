"""TCA9548A multiplexers that share one RESET line. At most one channel of one of them is ever open."""

from hydrostand import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from machine import Pin

    from hydrostand.drivers.bus import Bus
    from hydrostand.drivers.shapes import Time

_NONE = const(b"\x00")
_CHANNELS = const((b"\x01", b"\x02", b"\x04", b"\x08", b"\x10", b"\x20", b"\x40", b"\x80"))


class Multiplexers:
    def __init__(self, bus: "Bus", addresses: list[int], reset: "Pin", time: "Time") -> None:
        self._bus, self._addresses, self._reset, self._time = bus, addresses, reset, time
        self._open = 0

    def pulse_reset(self) -> None:
        """Closes every channel without using the bus, because a stuck sensor may be holding the bus low."""
        self._reset.value(0)
        self._time.sleep_us(10)
        self._reset.value(1)
        self._open = 0

    def close_all(self) -> None:
        """Multiplexers keep their channel open when the ESP32 restarts, and the RESET wire may be missing."""
        for address in self._addresses:
            self._close(address)

    def select(self, address: int, channel: int) -> None:
        if self._open and self._open != address:
            self._close(self._open)
        self._open = address
        self._bus.i2c.writeto(address, _CHANNELS[channel])

    def _close(self, address: int) -> None:
        try:
            self._bus.i2c.writeto(address, _NONE)
        except OSError:
            # Left open, its sensor would answer together with the next one.
            self.pulse_reset()
