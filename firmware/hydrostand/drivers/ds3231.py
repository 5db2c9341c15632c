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
_CENTURY = const(0x80)
_RUN_ON_BATTERY = const(b"\x0e\x1c\x00")  # this also clears the "has stopped" flag
_DAYS_IN_MONTH = const((31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31))


def _number(digits: int, lowest: int, highest: int) -> int:
    """A register holds two decimal digits. Anything else, or a number out of range, is a ValueError."""
    number = (digits >> 4) * 10 + (digits & 15)
    if digits & 15 > 9 or not lowest <= number <= highest:
        raise ValueError
    return number


def _hour(digits: int) -> int:
    if digits & _TWELVE_HOURS:
        return _number(digits & ~(_TWELVE_HOURS | _AFTERNOON), 1, 12) % 12 + (12 if digits & _AFTERNOON else 0)
    return _number(digits, 0, 23)


def read_date(bus: "Bus") -> "list[int] | None":
    """The date, from year to second.

    Returns None if the clock has stopped since it was set, or if the date is not valid. Raises OSError if the chip does
    not answer.
    """
    if bus.is_held():
        raise OSError
    registers = bytearray(_STATUS + 1)
    bus.i2c.readfrom_mem_into(ADDRESS, 0, registers)
    if registers[_STATUS] & _HAS_STOPPED:
        return None
    second, minute, hour, _, day, month, year = registers[:7]
    try:
        year, month = 2000 + _number(year, 0, 99), _number(month & ~_CENTURY, 1, 12)
        last_day = 29 if month == 2 and year % 4 == 0 else _DAYS_IN_MONTH[month - 1]
        return [year, month, _number(day, 1, last_day), _hour(hour), _number(minute, 0, 59), _number(second, 0, 59)]
    except ValueError:
        return None


def write_date(bus: "Bus", date: "Sequence[int]") -> None:
    if bus.is_held():
        raise OSError
    year, month, day, hour, minute, second = date
    numbers = (0, second, minute, hour, 1, day, month, year % 100)  # from register 0; the weekday is not used
    bus.i2c.writeto(ADDRESS, bytes(number // 10 << 4 | number % 10 for number in numbers))
    bus.i2c.writeto(ADDRESS, _RUN_ON_BATTERY)
