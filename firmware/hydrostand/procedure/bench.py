"""All that a lab or a calibration has to work with."""

from hydrostand import const
from hydrostand.core.signals import is_fixed, is_gauge, sensors_of
from hydrostand.measure.live import Live
from hydrostand.memory import collector
from hydrostand.storage import settings
from hydrostand.storage.log import Log

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Protocol

    from hydrostand.core.shapes import Calibration, Element
    from hydrostand.measure.instruments import Instruments
    from hydrostand.procedure.shapes import Lab
    from hydrostand.storage.shapes import Wiring, ZeroNotes
    from hydrostand.ui.panel import Panel

    class Memo(Protocol):
        zeroed: bool  # whether a zero was taken since the power came on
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
        instruments: "Instruments",
        packed_stand: bytes,
        wiring: "Wiring",
        memo: "Memo",
        keep_alive: "Callable[[], None]",
    ) -> None:
        """`keep_alive` feeds the watchdog and answers the host, for work that keeps the loop waiting."""
        self.panel, self.instruments, self.clock = panel, instruments, instruments.clock
        self.memo, self.keep_alive = memo, keep_alive
        self.stand, self.packed_stand = instruments.whole_stand, packed_stand
        self.is_all_fixed = self.stand is instruments.stand
        on_taps = [sensor for sensor in instruments.stand["sensors"] if "taps" in sensor]
        self.takes_zero = bool(on_taps)
        # The offset of a lone movable gauge cancels in every drop, so there is nothing to check afterwards.
        self.checks_zero = any(is_fixed(sensor) or not is_gauge(sensor) for sensor in on_taps)
        # A language that is chosen on the buttons is used until the stand file's language changes.
        of_zero = wiring["fingerprints"]["zero"]
        self.fingerprints = dict(wiring["fingerprints"], language=wiring["language"], notes=of_zero, still=of_zero)
        kept = settings.Settings(self.fingerprints)
        # This is the key of the text that tells the user what went wrong, or "" if nothing did.
        self.settings_fault = "calibration_unread" if kept.was_unreadable else "calibration_lost" * kept.was_damaged
        stored = kept.values
        panel.speak(stored.pop("language", wiring["language"]))
        self.zero_notes: ZeroNotes = stored.pop("notes", {})
        self.calibration: Calibration = stored  # type: ignore[assignment]
        self.live = Live(instruments, self.calibration)
        self.busy, self.teaching = Busy(), wiring.get("teaching", {})
        if "symbols" in self.teaching:
            panel.text.symbols = self.teaching["symbols"]
        self.group: int | None = None  # None until a number is keyed in
        # No clock says how long the power was off, so a zero from before that counts as an hour old.
        self._zeroed_at = self.clock.now() - 60_000 * (memo.zero_minutes if memo.zeroed else 60)

    def open_log(self) -> None:
        """Opening the log lists every file, which is slow. So it is done after the first menu is shown."""
        self.log = Log()

    def zero_age_s(self) -> int:
        return (self.clock.now() - self._zeroed_at) // 1000

    def note_zero_age(self, is_new: bool = False) -> None:
        """Stores the zero's age where it survives a restart. Every command from the host ends with a restart."""
        if is_new:
            self._zeroed_at = self.clock.now()
        if is_new or self.memo.zeroed:
            self.memo.update(zeroed=True, zero_minutes=(self.zero_age_s() + 59) // 60)

    def first_unchecked_run(self) -> int:
        """The runs from this one on were made with the zero that is in use, and no closing check has followed them."""
        return max(self.zero_notes.get("first_run", self.log.next_number), self.log.first)

    def elements_of(self, lab: "Lab") -> "list[Element]":
        """The elements that the lab's open series measures."""
        return [self.stand["elements"][index] for index in lab["indexes"]]

    def fixed_sensors_of(self, elements: "list[Element]") -> list[int]:
        sensors = self.stand["sensors"]
        return [index for index in sensors_of(sensors, elements) if is_fixed(sensors[index])]

    def pause(self, title: str = "one_moment", text: str = "") -> None:
        """Call this before slow work, such as writing to the flash. The display says so, and offers no keys."""
        collector.postpone()  # The loop collects when the next screen is up.
        self.instruments.sampler.stop()
        self.panel.pause(title, text)

    def pause_if_waiting_for_keys(self) -> None:
        """If a pause is already shown, its text is not replaced."""
        if not self.panel.paused:
            self.pause()
