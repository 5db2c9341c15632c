"""Quantities as the display writes them. The text q_KEY gives each one's symbol and unit."""

from hydrostand import const
from hydrostand.core import digits
from hydrostand.core.fixed import BITS
from hydrostand.ui.canvas import COLUMNS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.ui.language import Texts

# To convert from SI, multiply by the first number and divide by the second.
_SCALES = {"mm": (1000, 1), "ms": (1000, 1), "l_min": (60_000, 1), "l_s_m": (1000, 1), "kpa": (1, 1000)}

# Each look-up reads the flash, so its answer is kept: first by the language, then by the quantity.
_known: dict[str, dict[str, tuple[str, str, int, int]]] = {}


def described(text: "Texts", key: str) -> tuple[str, str, int, int]:
    """The symbol, the unit, and the two numbers of the unit's scale."""
    known = _known.setdefault(text.language, {})
    if key not in known:
        symbol, unit = text("q_" + key).split("|")
        known[key] = (symbol, unit and text("u_" + unit)) + _SCALES.get(unit, (1, 1))
    return known[key]


class QuantityText:
    def __init__(self, text: "Texts", key: str, pair: tuple[int, int]) -> None:
        """`pair` is the fixed-point value and its U."""
        self.symbol, self.unit, times, over = described(text, key)
        raw, expanded = pair
        self._raw, self._expanded = pair if times == over else (raw * times // over, expanded * times // over)
        self._number, self._places = text.number, digits.places_for(self._raw, self._expanded)
        value, margin = digits.with_uncertainty(self._raw, self._expanded, self._places)
        self.value, self.margin = text.pointed(value), margin and "±" + text.pointed(margin)

    def within(self, room: int) -> str:
        """The value in at most `room` characters: with fewer places, or else as 1e7."""
        places = self._places
        text = self.value
        while len(text) > room and places > 0:
            places -= 1
            text = self._number(digits.rounded(self._raw, places), places)
        if len(text) > room:
            power = len(text.lstrip("-")) - 1
            text = "%de%d" % (digits.rounded(self._raw, -power), power)
        return text

    def row(self) -> tuple[str, str]:
        unit = self.unit and " " + self.unit
        room = COLUMNS - len(self.symbol) - 1
        places = self._places
        text = self.value + self.margin
        while len(text + self.unit) > room and places > 0:
            # Fewer digits of both, with U rounded up.
            places -= 1
            margin = max(-(-self._expanded * 10**places >> BITS), 1)
            text = self._number(digits.rounded(self._raw, places), places) + "±" + self._number(margin, places)
        if len(text + self.unit) > room:
            text = self.within(room - len(unit))
        return self.symbol, text + (unit if len(text + unit) <= room else self.unit)

    def brief(self, room: int) -> str:
        """The symbol, the value and the unit, without U. It is empty if that does not fit in `room`."""
        room -= len(self.symbol) + len(self.unit)
        value = self.within(max(room - 1, min(room, 4)))
        return "" if len(value) > room else self.symbol + " " * (len(value) < room) + value + self.unit
