"""Honeywell ABP2 on I2C, with transfer function A (10 to 90 % of 2**24) or B (30 to 70 %)."""

from hydrostand import const
from hydrostand.drivers import FAILED, PENDING, SATURATED

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Sensor
    from hydrostand.drivers.bus import Bus

_MEASURE = const(b"\xaa\x00\x00")
_GOOD = const(0x40)
_GOOD_BUT_SATURATED = const(0x41)
_REPLY = bytearray(7)
# The four lowest bits are dropped, so that a batch's sum stays a small integer. They hold only noise.
_DROPPED_BITS = const(4)


class Chip:
    steps = 1
    wait_ms = 6
    millicelsius: "int | None" = None

    def __init__(self, bus: "Bus", address: int) -> None:
        self._bus, self._address, self._started = bus, address, False

    def add(self, index: int, sensor: "Sensor", pin: int) -> tuple[int, int]:
        self.index = index
        if "transfer" in sensor:  # The host leaves the key out for A.
            return 5033165 >> _DROPPED_BITS, 11744051 >> _DROPPED_BITS
        return 1677722 >> _DROPPED_BITS, 15099494 >> _DROPPED_BITS

    def reset(self) -> None:
        self._started = False

    def step(self) -> int:
        i2c, reply, count = self._bus.i2c, _REPLY, PENDING
        if self._started:
            i2c.readfrom_into(self._address, reply)
            if reply[0] == _GOOD:
                # A chip that has latched up gives zeros under a good status.
                count = (reply[1] << 16 | reply[2] << 8 | reply[3]) >> _DROPPED_BITS or FAILED
                self.millicelsius = ((reply[4] << 8 | reply[5]) * 3125 >> 10) - 50_000  # It spans -50 to 150 °C.
            elif reply[0] == _GOOD_BUT_SATURATED:
                count = SATURATED if reply[1] else 0
            else:
                count = FAILED
        i2c.writeto(self._address, _MEASURE)
        self._started = True
        return count
