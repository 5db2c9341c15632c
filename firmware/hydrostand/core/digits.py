"""Numbers as people read them: a value is given to the digits that its U supports."""

from hydrostand import const
from hydrostand.core.fixed import BITS, ONE

_MOST_PLACES = const(9)
_HALF = ONE >> 1
# The range of the written number, in units of its last digit: U is 3 to 29, and a value with no U is 100 to 999.
_RANGE_OF_U, _RANGE_OF_EXACT_VALUE = (3 * ONE, 30 * ONE), (100 * ONE, 1000 * ONE)


def rounded(raw: int, places: int) -> int:
    """A fixed-point number in units of 10**-places. Halves round away from zero here, because it is for display."""
    size: int = abs(raw) * 10**places if places >= 0 else abs(raw) // 10**-places
    units = (size + _HALF) >> BITS
    return -units if raw < 0 else units


def decimal(units: int, places: int) -> str:
    if places <= 0:
        return str(units) + "0" * (-places if units else 0)
    digits = str(abs(units))
    if len(digits) <= places:
        digits = "0" * (places + 1 - len(digits)) + digits
    return ("-%s.%s" if units < 0 else "%s.%s") % (digits[:-places], digits[-places:])


def places_for(raw: int, expanded: int) -> int:
    """Decimal places that leave U two digits if it starts with 1 or 2, and otherwise one."""
    size = expanded or abs(raw)
    least, bound = _RANGE_OF_U if expanded else _RANGE_OF_EXACT_VALUE
    places = 0
    while size >= bound:
        size //= 10
        places -= 1
    while 0 < size < least and places < _MOST_PLACES:
        size *= 10
        places += 1
    return places


def with_uncertainty(raw: int, expanded: int, places: "int | None" = None) -> tuple[str, str]:
    """The value and its U as text. `places` defaults to `places_for`. U is empty for an exact value."""
    if places is None:
        places = places_for(raw, expanded)
    return decimal(rounded(raw, places), places), decimal(rounded(expanded, places), places) if expanded else ""
