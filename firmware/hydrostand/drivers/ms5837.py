"""TE MS5837-02BA. Temperature and pressure convert in turn, because a temperature error of 0.01 K gives 2.4 Pa."""

from hydrostand import const
from hydrostand.core import ATMOSPHERE_PA
from hydrostand.drivers import FAILED, PENDING

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Sensor
    from hydrostand.drivers.bus import Bus

_RESET = const(b"\x1e")
_CONVERT_PRESSURE = const(b"\x48")  # both at an oversampling of 4096: 8.61 ms at most
_CONVERT_TEMPERATURE = const(b"\x58")
_READ_RESULT = const(b"\x00")
_READ_PROM = const(0xA0)
_SENSITIVITY_OF_02BA = const((37001, 49000))  # the version field cannot tell the 02BA from the 30BA
_PER_PASCAL = const(16)
_REPLY = bytearray(3)


def prom_crc(words: list[int]) -> int:
    remainder = 0
    for word in [words[0] & 0x0FFF] + words[1:] + [0]:
        for byte in (word >> 8, word & 0xFF):
            remainder ^= byte
            for _ in range(8):
                remainder = (remainder << 1 ^ (0x3000 if remainder & 0x8000 else 0)) & 0xFFFF
    return remainder >> 12


def compensated(prom: list[int], d1: int, d2: int) -> int:
    """Absolute pressure in sixteenths of a pascal."""
    _, c1, c2, c3, c4, c5, c6 = prom  # as the datasheet names them
    dt = d2 - (c5 << 8)
    below_20 = -(dt * c6 >> 23)
    offset = (c2 << 17) + (c4 * dt >> 6)
    sensitivity = (c1 << 16) + (c3 * dt >> 7)
    if below_20 > 0:
        offset -= 31 * below_20 * below_20 >> 3
        sensitivity -= 63 * below_20 * below_20 >> 5
    return ((d1 * sensitivity >> 21) - offset) * _PER_PASCAL >> 15


class Chip:
    steps = 2
    wait_ms = 11  # also covers the reload after a reset
    millicelsius: "int | None" = None

    def __init__(self, bus: "Bus", address: int) -> None:
        self._bus, self._address = bus, address
        self._prom: list[int] = []
        self._command = b""
        self._d2 = 0

    def add(self, index: int, sensor: "Sensor", pin: int) -> tuple[int, int]:
        self.index = index
        low, high = sensor["range_kpa"]
        return (low // 1000 + ATMOSPHERE_PA) * _PER_PASCAL, (high // 1000 + ATMOSPHERE_PA) * _PER_PASCAL

    def reset(self) -> None:
        self._command = b""

    def step(self) -> int:
        count, following = PENDING, _CONVERT_TEMPERATURE
        if not self._command:
            following = _RESET
        elif self._command == _RESET:
            if not self._read_prom():
                count, following = FAILED, _RESET
        else:
            self._ask(_READ_RESULT, _REPLY)
            raw = _REPLY[0] << 16 | _REPLY[1] << 8 | _REPLY[2]
            if raw in (0, 0xFFFFFF):  # the chip has not made a conversion
                count, following = FAILED, _RESET
            elif self._command == _CONVERT_TEMPERATURE:
                self._d2, following = raw, _CONVERT_PRESSURE
                self.millicelsius = 20_000 + 10 * ((raw - (self._prom[5] << 8) >> 10) * self._prom[6] >> 13)
            else:
                count = max(compensated(self._prom, raw, self._d2), 0)
        self._bus.i2c.writeto(self._address, following)
        self._command = following
        return count

    def _ask(self, command: bytes, reply: bytearray) -> None:
        self._bus.i2c.writeto(self._address, command)
        self._bus.i2c.readfrom_into(self._address, reply)

    def _read_prom(self) -> bool:
        reply, words = bytearray(2), []
        for word in range(7):
            self._ask(bytes((_READ_PROM + 2 * word,)), reply)
            words.append(reply[0] << 8 | reply[1])
        self._prom = words
        # The check on the sensitivity also refuses an all-zero PROM, which passes the CRC.
        return prom_crc(words) == words[0] >> 12 and _SENSITIVITY_OF_02BA[0] <= words[1] <= _SENSITIVITY_OF_02BA[1]
