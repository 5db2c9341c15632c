"""CFSensor XGZP6847D and XGZP6897D. Each name is sold with two protocols, and the address tells which one it has."""

from hydrostand import const
from hydrostand.drivers import FAILED, PENDING, SATURATED

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Sensor
    from hydrostand.drivers.bus import Bus

_OLDER_ADDRESS = const(0x6D)
_OLDER_START = const(b"\x30\x0a")
_OLDER_COMMAND = const(0x30)
_OLDER_BUSY = const(0x08)
_OLDER_RESULTS = const(0x06)
_NEWER_START = const(b"\x01\x01")
_NEWER_PRESSURE = const(0x04)
_NEWER_TEMPERATURE = const(0x07)
_NEWER_CONSTANTS = const(0x20)
_NEWER_SPAN = const(1 << 21)
_TEMPERATURE_EVERY = const(16)
# The sampler takes no negative count, so the signed result is moved up by this.
_SIGN = const(1 << 23)
_DROPPED_BITS = const(4)  # bits, so that a batch's sum stays a small integer
_RESULTS = bytearray(5)
_BYTE = bytearray(1)


class Chip:
    steps = 1

    def __init__(self, bus: "Bus", address: int) -> None:
        self._bus, self._address, self._steps_taken = bus, address, 0
        self.millicelsius: int | None = None
        # A conversion takes up to 20 ms. Only the older chip can be asked whether it is over.
        self.wait_ms = 6 if address == _OLDER_ADDRESS else 21

    def add(self, index: int, sensor: "Sensor", pin: int) -> tuple[int, int]:
        self.index = index
        low, high = sensor["range_kpa"]  # in millipascals
        if self._address == _OLDER_ADDRESS:
            k = sensor["k"]
            first, span = low * k // 1000, (high - low) * k // 1000
        else:
            first = 0 if sensor.get("counts_from") == "low" else low * _NEWER_SPAN // (high - low)
            span = _NEWER_SPAN
        return (first + _SIGN) >> _DROPPED_BITS, (first + span + _SIGN) >> _DROPPED_BITS

    def reset(self) -> None:
        self._steps_taken = 0

    def step(self) -> int:
        is_older, count = self._address == _OLDER_ADDRESS, PENDING
        if self._steps_taken:
            if is_older and self._read(_OLDER_COMMAND, 1) & _OLDER_BUSY:
                return PENDING
            count = self._older_result() if is_older else self._newer_result()
        self._bus.i2c.writeto(self._address, _OLDER_START if is_older else _NEWER_START)
        self._steps_taken = self._steps_taken % _TEMPERATURE_EVERY + 1
        return count

    def _read(self, register: int, length: int) -> int:
        """One register at a time, which is the only way known to work on the newer chip."""
        word = 0
        for place in range(length):
            self._bus.i2c.readfrom_mem_into(self._address, register + place, _BYTE)
            word = word << 8 | _BYTE[0]
        return word

    def _older_result(self) -> int:
        reply = _RESULTS
        self._bus.i2c.readfrom_mem_into(self._address, _OLDER_RESULTS, reply)
        pressure, temperature = reply[0] << 16 | reply[1] << 8 | reply[2], reply[3] << 8 | reply[4]
        if not (pressure or temperature):  # Both are zero after a loss of power. That must not be read as 0 Pa.
            return FAILED
        self.millicelsius = ((temperature ^ 0x8000) - 0x8000) * 1000 >> 8
        return _count(pressure)

    def _newer_result(self) -> int:
        pressure = self._read(_NEWER_PRESSURE, 3)
        if self._steps_taken == 1 or not pressure:  # The temperature costs four transfers, so it is read seldom.
            temperature = self._read(_NEWER_TEMPERATURE, 2)
            if not (pressure or temperature):
                return FAILED
            constants = self._read(_NEWER_CONSTANTS, 2)
            power, shift = constants >> 8 & 0x7F, (constants & 0xFF) // 10
            if power < 16 and shift:
                offset = (-1 if constants & 0x8000 else 1) << power
                self.millicelsius = (((temperature ^ 0x8000) - 0x8000 - offset) * 1000 >> shift) + 25_000
        return _count(pressure)


def _count(pressure: int) -> int:
    """A result at either end of its 24 bits has been cut off. The sampler takes 0 as below the range."""
    return SATURATED if pressure == _SIGN - 1 else (pressure ^ _SIGN) >> _DROPPED_BITS
