"""A DS3231, which keeps the date on its battery while the stand is off."""

from hydrostand import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence

    from hydrostand.drivers.bus import Bus

ADDRESS = 0x68

_STATUS = const(15)
_HAS_STOPPED = const(0x80)
_TWELVE_HOURS = const(0x40)
_AFTERNOON = const(0x20)
_RUN_ON_BATTERY = const(b"\x0e\x1c\x00")  # and forget that it had stopped


def _number(digits: int) -> int:
    return (digits >> 4) * 10 + (digits & 15)


def read_date(bus: "Bus") -> "list[int] | None":
    """Year to second, or None if it has stopped since it was set. No answer is an OSError."""
    if bus.is_held():
        raise OSError
    registers = bytearray(_STATUS + 1)
    bus.i2c.readfrom_mem_into(ADDRESS, 0, registers)
    second, minute, hour, _, day, month, year = registers[:7]
    hour = _number(hour & 31) % 12 + 12 * bool(hour & _AFTERNOON) if hour & _TWELVE_HOURS else _number(hour)
    date = [2000 + _number(year), _number(month & 31), _number(day), hour, _number(minute), _number(second)]
    is_date = 0 < _number(month & 31) <= 12 and 0 < _number(day) <= 31 and hour < 24
    return date if is_date and not registers[_STATUS] & _HAS_STOPPED else None


def write_date(bus: "Bus", date: "Sequence[int]") -> None:
    if bus.is_held():
        raise OSError
    year, month, day, hour, minute, second = date
    numbers = (0, second, minute, hour, 1, day, month, year % 100)  # from register 0; the weekday is not used
    bus.i2c.writeto(ADDRESS, bytes(number // 10 << 4 | number % 10 for number in numbers))
    bus.i2c.writeto(ADDRESS, _RUN_ON_BATTERY)
