"""Results as the log keeps them: five bytes to a quantity, good to a millionth of it or a 500th of its U."""

from hydrostand import const
from hydrostand.core.fixed import bit_length

TYPE_CHECKING = False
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
)

_ABSENT = const(0)
_AS_BEFORE = const(1)
_ZERO = const(2)
_NO_SHIFT = const(3)
_SIGN = const(1 << 21)  # 22 bits of value and 10 of U share one exponent


def pack(values: "Sequence[Value | None]") -> bytes:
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
            expanded = value.expanded()
            shift = max(bit_length(abs(value.raw) >> 11 | expanded) - 10, 0)
            out.append(_NO_SHIFT + shift)
            out.extend(((value.raw >> shift) + _SIGN << 10 | expanded >> shift).to_bytes(4, "big"))
        previous = value
    return bytes(out)


def unpack(keys: "Sequence[str]", data: bytes) -> dict[str, tuple[int, int]]:
    """Each quantity that is there, as a fixed-point value and its U."""
    values, at, pair = {}, 0, (0, 0)
    for key in keys:
        if at >= len(data):
            break
        code = data[at]
        at += 1
        if code == _ZERO:
            pair = (0, 0)
        elif code >= _NO_SHIFT:
            value = (data[at] << 14 | data[at + 1] << 6 | data[at + 2] >> 2) - _SIGN
            pair = (value << code - _NO_SHIFT, ((data[at + 2] & 3) << 8 | data[at + 3]) << code - _NO_SHIFT)
            at += 4
        if code != _ABSENT:
            values[key] = pair
    return values
