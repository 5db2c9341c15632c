"""Time that never wraps, so that the rest of the firmware may subtract and compare it."""

from hydrostand import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_FIRST_REAL_YEAR = const(2025)  # after a power-on the calendar starts from 2000


class Clock:
    def __init__(self, time: "Any") -> None:
        self.time = time
        self._ticks = time.ticks_ms()
        self._ms: int = 0

    def now(self) -> int:
        """Milliseconds since start-up."""
        ticks = self.time.ticks_ms()
        passed: int = self.time.ticks_diff(ticks, self._ticks)
        self._ms += passed
        self._ticks = ticks
        return self._ms

    def date(self) -> "list[int] | None":
        """Year to second, local, or None if no host has set the clock since power-on."""
        date = list(self.time.localtime()[:6])
        return date if date[0] >= _FIRST_REAL_YEAR else None
