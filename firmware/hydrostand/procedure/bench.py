"""All that a lab or a calibration has to work with."""

from hydrostand import const
from hydrostand.measure.live import Live
from hydrostand.procedure import heap
from hydrostand.storage import cbor
from hydrostand.storage.log import Log
from hydrostand.storage.settings import PATH, Settings

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Protocol

    from hydrostand.core.shapes import Calibration, Measured
    from hydrostand.measure.rig import Rig
    from hydrostand.storage.shapes import Bytes, Part, Summary, Wiring, ZeroCheck
    from hydrostand.ui.panel import Panel

    class Memo(Protocol):
        zeroed: bool  # since the power came on
        zero_minutes: int
        first_undated: int

        def update(self, **facts: int) -> None: ...


class Busy:
    """`with bench.busy:` marks a measurement that the host must not interrupt."""

    def __init__(self) -> None:
        self.now = False

    def __enter__(self) -> None:
        self.now = True

    def __exit__(self, *_: object) -> None:
        self.now = False


class Bench:
    def __init__(
        self,
        panel: "Panel",
        rig: "Rig",
        packed_stand: bytes,
        wiring: "Wiring",
        memo: "Memo",
        attend: "Callable[[], None]",
    ) -> None:
        """`attend` feeds the watchdog and answers the host, for work that keeps the loop waiting."""
        self.panel, self.rig, self.clock, self.memo, self.attend = panel, rig, rig.clock, memo, attend
        self.stand, self.packed_stand = rig.stand, packed_stand
        # A language chosen on the buttons holds until the stand file names another.
        self.settings = Settings(dict(wiring["fingerprints"], language=wiring["language"]), PATH, True)
        stored = self.settings.values.copy()
        panel.speak(stored.pop("language", wiring["language"]))
        self.calibration: Calibration = stored  # type: ignore[assignment]
        self.live = Live(rig, self.calibration)
        self.busy, self.teaching = Busy(), wiring.get("teaching", {})
        self.group: int | None = None  # until one is keyed in
        # No clock says how long the power was off, so a zero from before that counts as an hour old.
        self._zeroed_at = self.clock.now() - 60_000 * (memo.zero_minutes if memo.zeroed else 60)

    def open_log(self) -> None:
        """It lists every file, so it waits until the first menu is up."""
        self.log = Log()

    def zero_age_s(self) -> int:
        return (self.clock.now() - self._zeroed_at) // 1000

    def note_zero_age(self, is_new: bool = False) -> None:
        """So that it outlasts a restart, such as a command from the host ends with."""
        if is_new:
            self._zeroed_at = self.clock.now()
        if is_new or self.memo.zeroed:
            self.memo.update(zeroed=True, zero_minutes=(self.zero_age_s() + 59) // 60)

    def pause(self, title: str, text: str = "") -> None:
        """Say what is going on before slow work, such as loading code or writing to the flash."""
        heap.put_off()  # until the next screen is up
        self.rig.sampler.stop()
        self.panel.pause(title, text)

    def record(self, kind: int, maps: "tuple[Summary, Measured] | tuple[ZeroCheck]", *more: "Bytes") -> "int | None":
        """Append to the log. Returns the run's number once it is on the flash, or None if that would not take it."""
        parts: list[Part] = [self.packed_stand]
        for item in maps:
            pieces: list[bytearray] = []
            pieces.append(cbor.encode(item, None, pieces))
            parts.append(pieces)
        try:
            return self.log.append(kind, parts + list(more))
        except OSError:
            return None
