"""Times that are written as a clock shows them."""

import re
from collections.abc import Iterable
from decimal import Decimal

from hydrostand_host.readings.sheet import Cell
from hydrostand_host.readings.units import DAY, HOURS_AND_MINUTES, MINUTES_AND_SECONDS, Clock, Unit

_DAY_S = float(DAY.factor)
_CLOCK = re.compile(
    r"(?P<date>\d{1,4}[-./]\d\d?[-./]\d{1,4}[ T,]+)?(?P<first>\d{1,3}):(?P<second>[0-5]\d)(:(?P<third>[0-5]\d))?"
    r"(?P<fraction>[.,]\d{1,9})? ?(?P<half>[ap]\.?m\.?)?(Z|[-+]\d\d:?\d\d)?",
    re.IGNORECASE,
)


def is_clock(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_CLOCK.fullmatch(cell))


def clock_seconds(cell: Cell, unit: Unit) -> Decimal:
    """The seconds since midnight, or since a stopwatch was started. A date before the time is not used."""
    found = _CLOCK.fullmatch(str(cell))
    if not found:
        raise ValueError("is not a time such as 10:57:20. Write all the column's times in one way.")
    first, second = int(found["first"]), int(found["second"])
    fraction = Decimal("0." + (found["fraction"] or ".0")[1:])
    is_of_the_day = found["date"] or found["half"] or unit is HOURS_AND_MINUTES
    if found["third"] and first and unit is MINUTES_AND_SECONDS:
        raise ValueError("has hours in it, because a spreadsheet takes 1:02 for an hour. Type it as 0:01:02.")
    if found["third"] or (is_of_the_day and not found["fraction"]):
        hours = first % 12 + 12 * (found["half"][0] in "pP") if found["half"] else first
        return hours * 3600 + second * 60 + int(found["third"] or 0) + fraction
    if unit is MINUTES_AND_SECONDS or found["fraction"]:
        return first * 60 + second + fraction
    raise ValueError('may be hours and minutes, or minutes and seconds. Add "(hh:mm)" or "(mm:ss)" to the heading.')


def starts_again_at_midnight(unit: Unit, seconds: Iterable[float]) -> bool:
    if isinstance(unit, Clock):
        return unit is not MINUTES_AND_SECONDS
    return unit == DAY and all(0 <= each <= _DAY_S for each in seconds)


def past_midnight(seconds: list[float], period: float = _DAY_S) -> list[float]:
    """Counts on where the clock starts again. Two neighbours are taken to be less than half a period apart."""
    counted = seconds[:1]
    for time in seconds[1:]:
        counted.append(time + round((counted[-1] - time) / period) * period)
    return counted
