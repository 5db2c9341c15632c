"""TI ADS1115: single shots against ground, its inputs in turn, at ±4.096 V and 250 samples a second."""

from hydrostand import const
from hydrostand.drivers import FAILED, IN_ALARM, PENDING, SATURATED

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Sensor
    from hydrostand.drivers.bus import Bus

_RESULT = const(0)
_CONFIG = const(1)
_START_A0 = const(0xC3)  # start, A0 against ground, 4.096 V, single shot
_RATE_AND_NO_COMPARATOR = const(0xA3)
_MICROVOLTS_PER_CODE = const(125)
_REPLY = bytearray(2)
# A 4 to 20 mA transmitter stops at 3.8 and 20.5 mA, and signals a fault by 3.6 or 21 mA (NAMUR NE43). These limits
# are in µA, and they leave room for an error of 1 % in the shunt.
_LOW_ALARM = const(3700)
_FLOOR = const(3850)
_CEILING = const(20_250)
_HIGH_ALARM = const(20_750)
_SAMPLES_ON_FLOOR = const(8)  # At zero pressure, noise may reach `_FLOOR`, but not for this many samples in a row.


class Chip:
    wait_ms = 6
    millicelsius: "int | None" = None

    def __init__(self, bus: "Bus", address: int) -> None:
        self._bus, self._address = bus, address
        self.indexes: list[int] = []
        self._commands: list[bytes] = []
        self._dead_below: list[int] = []
        self._at_20_ma: list[int] = []  # It is 0 for an input that is not a current loop.
        self._on_floor: list[int] = []
        self._turn = -1
        self.steps = 0

    def add(self, index: int, sensor: "Sensor", pin: int) -> tuple[int, int]:
        low, high = (microvolts // _MICROVOLTS_PER_CODE for microvolts in sensor["signal_v"])
        self.index = index
        self.indexes.append(index)
        self._commands.append(bytes((_CONFIG, _START_A0 + (pin << 4), _RATE_AND_NO_COMPARATOR)))
        # Zero pressure gives a signal above 0 V, so a much lower one is a broken wire.
        self._dead_below.append(low // 2)
        self._at_20_ma.append(high if abs(high - 5 * low) < 5 else 0)
        self._on_floor.append(0)
        self.steps += 1
        return low, high

    def reset(self) -> None:
        self._turn = -1

    def step(self) -> int:
        i2c, reply, turn = self._bus.i2c, _REPLY, self._turn  # assigning four names at once would allocate a tuple
        count = PENDING
        if turn >= 0:
            self.index = self.indexes[turn]
            # Check that the chip is idle and still has our settings. After a brown-out it would read another input.
            i2c.readfrom_mem_into(self._address, _CONFIG, reply)
            if reply[0] != self._commands[turn][1]:
                count = FAILED
            else:
                i2c.readfrom_mem_into(self._address, _RESULT, reply)
                count = 0 if reply[0] & 0x80 else reply[0] << 8 | reply[1]
                count = FAILED if count < self._dead_below[turn] else SATURATED if count == 0x7FFF else count
                if count > 0 and self._at_20_ma[turn]:
                    count = self._judge_loop(turn, count)
        self._turn = (turn + 1) % self.steps
        i2c.writeto(self._address, self._commands[self._turn])
        return count

    def _judge_loop(self, turn: int, count: int) -> int:
        microamps = count * 20_000 // self._at_20_ma[turn]
        self._on_floor[turn] = self._on_floor[turn] + 1 if microamps < _FLOOR else 0
        if not _LOW_ALARM < microamps < _HIGH_ALARM:
            return IN_ALARM
        if microamps > _CEILING:
            return SATURATED
        return 0 if self._on_floor[turn] >= _SAMPLES_ON_FLOOR else count
