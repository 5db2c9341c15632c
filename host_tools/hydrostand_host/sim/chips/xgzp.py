"""CFSensor XGZP6847D and XGZP6897D, with the older protocol at 0x6D or the newer one at 0x58."""

from hydrostand_host.sim.chips.surroundings import Surroundings

_CONVERSION_US = 20_000
_NOISE_SHARE = 5e-5  # of the span; assumed
_OLDER_ADDRESS = 0x6D
_COMMAND, _COMBINED, _BUSY = 0x30, 0x02, 0x08
_CONTROL = 0x01
# Registers 0x20 and 0x21 of the newer chip: an offset of -2**12, and 2**7 counts for each kelvin.
_CONSTANTS, _OFFSET, _PER_KELVIN = b"\x8c\x46", -4096, 128


def _signed(value: float, length: int) -> bytes:
    limit = 1 << 8 * length - 1
    return min(max(round(value), -limit), limit - 1).to_bytes(length, signed=True)


class Xgzp:
    def __init__(self, around: Surroundings) -> None:
        self.address, self._around = around.address, around
        self.k, self.counts_from = around.keys.get("k", 1), around.keys.get("counts_from")
        self.lose_power()

    def lose_power(self) -> None:
        self._registers = bytearray(256)
        self._registers[0x20:0x22] = _CONSTANTS
        self._pointer = self._ready_at = 0
        self._result = b""

    def error(self) -> int:
        return self._around.faults.dead_sensors.get(self._around.name, 0)

    def _finish_conversion(self) -> None:
        if self._result and self._around.clock.now >= self._ready_at:
            first = 0x06 if self.address == _OLDER_ADDRESS else 0x04
            is_latched = self._around.name in self._around.faults.latched_sensors
            self._registers[first : first + 5] = bytes(5) if is_latched else self._result
            self._registers[_COMMAND] &= ~_BUSY
            self._result = b""

    def _convert(self) -> bytes:
        around = self._around
        low, high = (1000 * kpa for kpa in around.keys["range_kpa"])
        share = around.share_of_range() + around.rng.gauss(0, _NOISE_SHARE)
        if self.address == _OLDER_ADDRESS:
            return _signed((low + share * (high - low)) * self.k, 3) + _signed(256 * around.celsius(), 2)
        share += 0 if self.counts_from == "low" else low / (high - low)
        return _signed(share * 2**21, 3) + _signed((around.celsius() - 25) * _PER_KELVIN + _OFFSET, 2)

    def write(self, data: bytes) -> None:
        self._finish_conversion()
        self._pointer = data[0] if data else self._pointer
        start = (_COMMAND, _COMBINED | _BUSY) if self.address == _OLDER_ADDRESS else (_CONTROL, 1)
        if tuple(data) == start and not self._result:
            self._registers[data[0]] = data[1]
            self._result, self._ready_at = self._convert(), self._around.clock.now + _CONVERSION_US

    def read(self, count: int) -> bytes:
        self._finish_conversion()
        length = count if self.address == _OLDER_ADDRESS else 1  # The newer chip may not advance to the next register.
        return bytes(self._registers[self._pointer : self._pointer + length]).ljust(count, b"\xff")


def build(around: Surroundings) -> Xgzp:
    return Xgzp(around)
