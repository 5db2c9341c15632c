"""A number with its uncertainty, propagated to first order as in the GUM.

Division is written `//`, so that a test can ban `/`, which would make a float of two ints. It keeps all 64 fractional
bits, like every other operation here.

On the board each long integer is allocated on the heap, and collecting them takes as long as the arithmetic. That is
why the code has short cuts.
"""

from hydrostand import const
from hydrostand.core import fixed
from hydrostand.core.fixed import BITS, ONE
from hydrostand.core.flags import Unavailable

MILLION = 1_000_000

_LIMIT = ONE << 60
_LOWEST = -_LIMIT
_VARIANCE_LIMIT = _LIMIT * _LIMIT >> 2
_ONE_SQUARED = ONE << BITS
_ONE_OVER_ROOT_3 = const(10650232656628343401)
_EXACT: dict[str, int] = {}


class Value:
    """`raw` is fixed-point. `parts` maps each input to the standard uncertainty it causes, with its sign."""

    _expanded = _variance = -1  # -1 until they are first calculated
    _stored = b""  # the packed form for the log, cached by storage/packing.py

    def __init__(self, raw: int, parts: dict[str, int] = _EXACT) -> None:
        if not _LOWEST < raw < _LIMIT:
            raise Unavailable("out_of_range")
        self.raw = raw
        self.parts = parts

    def through(self, raw: int, slope: int) -> "Value":
        """The result of a function whose value here is `raw` and whose derivative is `slope`."""
        return Value(raw, _scaled(self.parts, slope))

    def __add__(self, other: "Value | int") -> "Value":
        if isinstance(other, int):
            return Value(self.raw + (other << BITS), self.parts)
        more, fewer = self.parts, other.parts
        if not (fewer or other.raw):
            return self
        if len(fewer) > len(more):
            more, fewer = fewer, more
        parts = more.copy() if fewer else more
        for name in fewer:
            parts[name] = parts[name] + fewer[name] if name in parts else fewer[name]
        return Value(self.raw + other.raw, parts)

    def __neg__(self) -> "Value":
        return self * -1

    def __sub__(self, other: "Value | int") -> "Value":
        if isinstance(other, int) or not other.parts:
            return Value(self.raw - (other << BITS if isinstance(other, int) else other.raw), self.parts)
        parts, others = self.parts.copy(), other.parts
        for name in others:
            parts[name] = parts.get(name, 0) - others[name]
        return Value(self.raw - other.raw, parts)

    def __mul__(self, other: "Value | int") -> "Value":
        if isinstance(other, int):
            return Value(self.raw * other, {name: part * other for name, part in self.parts.items()})
        return Value(self.raw * other.raw >> BITS, _joined(self.parts, other.raw, other.parts, self.raw))

    def __floordiv__(self, other: "Value | int") -> "Value":
        if isinstance(other, int):
            other = Value(other << BITS)
        divisor = other.raw
        if not divisor:
            raise Unavailable("out_of_range")
        raw = (self.raw << BITS) // divisor
        slope, other_slope = (
            _ONE_SQUARED // divisor if self.parts else 0,
            (-raw << BITS) // divisor if other.parts else 0,
        )
        return Value(raw, _joined(self.parts, slope, other.parts, other_slope))

    def over(self, other: "Value") -> "Value":
        """The same as `//`, and quicker for a quotient that is only to be shown."""
        return _Quotient(self, other)

    def __lt__(self, other: "Value | int") -> bool:
        return self.raw < (other << BITS if isinstance(other, int) else other.raw)

    def __gt__(self, other: "Value | int") -> bool:
        return self.raw > (other << BITS if isinstance(other, int) else other.raw)

    def squared(self) -> "Value":
        return self.through(self.raw * self.raw >> BITS, 2 * self.raw)

    def sqrt(self) -> "Value":
        root = fixed.isqrt(self.raw << BITS)
        if not root:
            raise Unavailable("out_of_range")  # the derivative is infinite
        return self.through(root, _ONE_SQUARED // (2 * root))

    def lg(self) -> "Value":
        raw = (fixed.ln(self.raw) << BITS) // fixed.LN10
        return self.through(raw, (ONE << 2 * BITS) // (self.raw * fixed.LN10))

    def exp10(self) -> "Value":
        raw = fixed.exp(self.raw * fixed.LN10 >> BITS)
        return self.through(raw, raw * fixed.LN10 >> BITS)

    def expanded(self) -> int:
        """U = 2u, fixed-point."""
        if self._expanded < 0:
            self._expanded = 2 * fixed.isqrt(self._squares())
        return self._expanded

    def _roughly_expanded(self) -> int:
        return 2 * fixed.isqrt(self._squares(), True)

    def _squares(self) -> int:
        if self._variance < 0:
            total = 0
            for part in self.parts.values():
                total += part * part
            self._variance = total
        return self._variance

    def is_in_range(self) -> bool:
        """Whether the uncertainty is in range. The value itself is checked when it is made."""
        return self._squares() < _VARIANCE_LIMIT

    def merged(self, name: str) -> "Value":
        """This value with all its inputs merged into one.

        That is faster, and it is correct if no other value in the calculation uses those inputs.
        """
        return Value(self.raw, {name: self.expanded() >> 1})

    def scattered(self, name: str, standard: "Value") -> "Value":
        """This value with one more input, of the given standard uncertainty."""
        return self._with(name, standard.raw)

    def within(self, name: str, limit: "Value") -> "Value":
        """This value with one more input: a rectangular distribution of plus or minus `limit`."""
        return self._with(name, limit.raw * _ONE_OVER_ROOT_3 >> BITS)

    def within_pct(self, name: str, limit_pct: "Value") -> "Value":
        return self.within(name, Value((self.raw * limit_pct.raw >> BITS) // 100))

    def _with(self, name: str, part: int) -> "Value":
        parts = self.parts.copy()
        parts[name] = parts[name] + part if name in parts else part
        return Value(self.raw, parts)


class _Quotient(Value):
    """A quotient whose U comes from the two variances and their covariance. `parts` is calculated only on demand."""

    def __init__(self, top: Value, bottom: Value) -> None:
        if not bottom.raw:
            raise Unavailable("out_of_range")
        self.raw = raw = (top.raw << BITS) // bottom.raw
        if not _LOWEST < raw < _LIMIT:
            raise Unavailable("out_of_range")
        shared, above, below = 0, top.parts, bottom.parts
        for name in below:
            if name in above:
                shared += above[name] * below[name]
        variance = top._squares() + (((bottom._squares() * raw >> BITS) - 2 * shared) * raw >> BITS)
        self._variance = (max(variance, 0) << 2 * BITS) // (bottom.raw * bottom.raw)
        self._terms = top, bottom

    @property
    def parts(self) -> dict[str, int]:  # type: ignore[override]
        top, bottom = self._terms
        return (top // bottom).parts


def _scaled(parts: dict[str, int], slope: int) -> dict[str, int]:
    """Multiplies each part by `slope`.

    It starts from a copy, because a growing dict is reallocated at every second key.
    """
    if not parts:
        return _EXACT
    scaled = parts.copy()
    for name in parts:
        scaled[name] = parts[name] * slope >> BITS
    return scaled


def _joined(more: dict[str, int], slope: int, fewer: dict[str, int], other_slope: int) -> dict[str, int]:
    """Adds two dicts of uncertainty parts, each multiplied by its slope."""
    if len(fewer) > len(more):
        return _joined(fewer, other_slope, more, slope)
    into = _scaled(more, slope)
    for name in fewer:
        part = fewer[name] * other_slope >> BITS
        into[name] = into[name] + part if name in into else part
    return into


def ratio(numerator: int, denominator: int = 1) -> Value:
    """An exact fraction."""
    if not denominator:
        raise Unavailable("out_of_range")
    return Value((numerator << BITS) // denominator)


def stated(millionths: int) -> Value:
    """A number from the stand file. All of these are stored in millionths of their key's unit."""
    return ratio(millionths, MILLION)


def stated_mm(millionths: int) -> Value:
    """A length of the stand, in metres."""
    return ratio(millionths, 1000 * MILLION)
