"""Everything that runs on the ESP32. The host imports `core` and the stored formats too."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeVar

    T = TypeVar("T")

VERSION = "1.0.0"


def const(value: "T") -> "T":
    """mpy-cross writes `_NAME = const(...)` into the code that uses it, so it takes no memory on the board."""
    return value
