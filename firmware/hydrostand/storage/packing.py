"""Results as the log keeps them: five bytes per quantity, accurate to a millionth of it or a 500th of its U."""

from hydrostand import const
from hydrostand.core.fixed import bit_length

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence

    from hydrostand.core.value import Value

RUN_KEYS = ("Q", "T", "duration")
# A label's place is its code in the log: only append.
LABELS = (
    "agrees",
    "differs",
    "laminar",
    "transitional",
    "turbulent",
    "smooth",
    "mixed",
    "rough",
    "none",
    "control",
    "straight",
    "turbulence",
    "ripple",
)

_ABSENT = const(0)
_AS_BEFORE = const(1)
_ZERO = const(2)
_NO_SHIFT = const(3)
_AS_FIRST = const(128)  # The code is this plus the offset of the same five bytes in the run's first element.
_SIGN = const(1 << 21)  # 22 bits of value and 10 of U share one exponent


def pack(values: "Sequence[Value | None]", first: bytes = b"") -> bytes:
    out = bytearray()
    previous = None
    for value in values:
        if value is None:
            out.append(_ABSENT)
        elif previous and value.raw == previous.raw and value.parts == previous.parts:
            out.append(_AS_BEFORE)
        elif not (value.raw or value.parts):
            out.append(_ZERO)
        else:
            # The elements of a line share their velocities and Re.
            five = value._stored = value._stored or _five_bytes(value.raw, value._roughly_expanded())
            at = first.find(five)
            if 0 <= at < _AS_FIRST:
                out.append(_AS_FIRST + at)
            else:
                out.extend(five)
        previous = value
    return bytes(out)


def _five_bytes(raw: int, expanded: int) -> bytes:
    """Packs a value and its U.

    It rounds to the nearest, so that the display and a report seldom differ in their last digit.
    """
    size = abs(raw) >> 11
    shift = max(bit_length(size if size > expanded else expanded) - 10, 0)
    # One extra bit, for rounding.
    value, margin = (raw >> shift - 1, expanded >> shift - 1) if shift else (2 * raw, 2 * expanded)
    if abs(value) > 2 * _SIGN - 2 or margin > 2046:  # rounding up would overflow
        shift, value, margin = shift + 1, value >> 1, margin >> 1
    value, margin = (value + 1 >> 1) + _SIGN, margin + 1 >> 1
    return bytes((_NO_SHIFT + shift, value >> 14, value >> 6 & 255, (value & 63) << 2 | margin >> 8, margin & 255))


def unpack(keys: "Sequence[str]", data: bytes, first: bytes = b"") -> dict[str, tuple[int, int]]:
    """Each quantity that is there, as a fixed-point value and its U."""
    values, at, pair = {}, 0, (0, 0)
    for key in keys:
        if at >= len(data):
            break
        code = data[at]
        if code >= _AS_FIRST:
            pair = _pair(first, code - _AS_FIRST)
        elif code >= _NO_SHIFT:
            pair = _pair(data, at)
            at += 4
        elif code == _ZERO:
            pair = (0, 0)
        at += 1
        if code != _ABSENT:
            values[key] = pair
    return values


def _pair(data: bytes, at: int) -> tuple[int, int]:
    shift = data[at] - _NO_SHIFT
    value = (data[at + 1] << 14 | data[at + 2] << 6 | data[at + 3] >> 2) - _SIGN
    return value << shift, ((data[at + 3] & 3) << 8 | data[at + 4]) << shift
