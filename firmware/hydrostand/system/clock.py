"""Time that never wraps, so that the rest of the firmware may subtract and compare it."""

from hydrostand import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.drivers.shapes import Time
    from hydrostand.storage.shapes import Date

_FIRST_REAL_YEAR = const(2025)  # after a power-on the calendar starts from 2000
_NEW_ORIGIN_MS = const(3_600_000)


class Clock:
    def __init__(self, time: "Time") -> None:
        self.time = time
        self._origin = (time.ticks_ms(), 0)  # one tuple, so that an interrupt never sees it half updated

    def now(self) -> int:
        """Milliseconds since start-up."""
        origin_ticks, origin_ms = self._origin
        ticks = self.time.ticks_ms()
        passed = self.time.ticks_diff(ticks, origin_ticks)
        if passed > _NEW_ORIGIN_MS:
            self._origin = (ticks, origin_ms + passed)
        return origin_ms + passed

    def date(self) -> "Date | None":
        """None if no host has set the clock since power-on."""
        year, *rest = self.time.localtime()[:6]
        return [year] + rest if year >= _FIRST_REAL_YEAR else None
