"""Numbers as people read them: a value is given to the digits that its U supports."""

from hydrostand import const
from hydrostand.core.fixed import BITS, ONE

_MOST_PLACES = const(9)
_EXACT_DIGITS = const(100)  # a value with no uncertainty is shown to three digits


def rounded(raw: int, places: int) -> int:
    """A fixed-point number in units of 10**-places. Only here, for the eye, do halves round away from zero."""
    size: int = abs(raw) * 10**places if places >= 0 else abs(raw) // 10**-places
    units = (size + (ONE >> 1)) >> BITS
    return -units if raw < 0 else units


def decimal(units: int, places: int) -> str:
    if places <= 0:
        return str(units) + "0" * (-places if units else 0)
    digits = str(abs(units))
    digits = "0" * (places + 1 - len(digits)) + digits
    return ("-" if units < 0 else "") + digits[:-places] + "." + digits[-places:]


def places_for(raw: int, expanded: int) -> int:
    """Decimal places that leave U two digits if it starts with 1 or 2, and otherwise one."""
    size, least = (expanded, 3 * ONE) if expanded else (abs(raw), _EXACT_DIGITS * ONE)
    places = 0
    while size >= 10 * least:
        size //= 10
        places -= 1
    while 0 < size < least and places < _MOST_PLACES:
        size *= 10
        places += 1
    return places


def with_uncertainty(raw: int, expanded: int) -> tuple[str, str]:
    """The value and its U as text. U is empty for an exact value."""
    places = places_for(raw, expanded)
    return decimal(rounded(raw, places), places), decimal(rounded(expanded, places), places) if expanded else ""
