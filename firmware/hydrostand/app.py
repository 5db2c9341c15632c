"""The one cooperative loop. Screens are generators: each pass sends them a key or None."""

import gc

from hydrostand import const
from hydrostand.measure.rig import Rig
from hydrostand.overlay import Overlay, load
from hydrostand.ui import home
from hydrostand.ui.buttons import HOME

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from hydrostand.console import Console
    from hydrostand.memo import Memo
    from hydrostand.ui.panel import Panel

_IDLE_MS = const(5)
_HEALTHY_AFTER_MS = const(300_000)
_WATCHED_MS = const(3000)


class Busy:
    """`with app.busy:` marks a measurement that the host must not interrupt."""

    def __init__(self) -> None:
        self.now = False

    def __enter__(self) -> None:
        self.now = True

    def __exit__(self, *_: object) -> None:
        self.now = False


class App:
    def __init__(
        self,
        machine: "Any",
        panel: "Panel",
        watchdog: "Any",
        console: "Console",
        memo: "Memo",
        config: "tuple[bytes, dict[str, Any], dict[str, Any]]",
    ) -> None:
        self.panel, self.clock = panel, panel.clock
        self.watchdog, self.console, self.memo = watchdog, console, memo
        self.packed_stand, self.stand, wiring = config
        self.trace: Any = None
        if any(element["kind"] == "hammer" for element in self.stand["elements"]):
            with Overlay():
                self.trace = load("measure.capture").new_buffer()  # now, while the heap is still in one piece
        gc.collect()
        self.rig = Rig(machine, self.clock, self.stand, wiring)
        # A language chosen on the buttons holds until the stand file names another.
        self.fingerprints = dict(wiring["fingerprints"], language=wiring["language"])
        with Overlay():
            settings = load("storage.settings").Settings(self.fingerprints)
            self.calibration: dict[str, Any] = settings.values
            self.calibration_lost: bool = settings.was_damaged
        panel.speak(self.calibration.pop("language", wiring["language"]))
        self.log: Any = None  # its survey, which starts with the bytes left
        self.busy, self._answering = Busy(), False
        self._screen = home.menu(self)
        next(self._screen)

    def run(self) -> None:
        self.panel.flush()
        self.console.announce()
        with Overlay():
            self.log = load("storage.log").Log().survey()  # while the first menu is being read
        while True:
            if not self.step():
                self.clock.time.sleep_ms(_IDLE_MS)

    def step(self) -> bool:
        """One pass. True if the display still has pages to send."""
        self.watchdog.feed()
        now, panel = self.clock.now(), self.panel
        key = panel.buttons.poll(now)
        if key == HOME:
            self._screen.close()
            self._screen, key = home.menu(self), None
        # After a press the screen goes first, and the sensors wait until it has been sent.
        answering = self._answering or key is not None
        self.rig.poll(now, not answering)
        self._screen.send(key)
        if self.console.poll(self.busy.now) and self.rig.sampler:
            from hydrostand.measure.live import report

            self.rig.sampler.want(_WATCHED_MS)
            report(self.rig, self.calibration)
        if self.memo.crashes and now > _HEALTHY_AFTER_MS:
            self.memo.update(crashes=0)
        drawing = panel.oled.poll(now)
        self._answering = answering and drawing
        if answering and not drawing:
            gc.collect()  # now, rather than in the answer to the next press
        return drawing
