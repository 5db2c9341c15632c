"""The one cooperative loop. Screens are generators: each pass sends them a key or None."""

from hydrostand import const
from hydrostand.measure.instruments import Instruments
from hydrostand.memory import collector
from hydrostand.procedure.bench import Bench
from hydrostand.system import home
from hydrostand.system.console import LIVE, PIECE
from hydrostand.ui.buttons import HOME

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from machine import WDT

    from hydrostand.core.shapes import Stand
    from hydrostand.drivers.shapes import Machine
    from hydrostand.storage.shapes import Wiring
    from hydrostand.system.console import Console
    from hydrostand.system.memo import Memo
    from hydrostand.ui.panel import Panel

_IDLE_MS = const(5)
_CHORES_MS = const(20)
_HEALTHY_AFTER_MS = const(300_000)
_WATCHED_MS = const(3000)


class App:
    def __init__(
        self,
        machine: "Machine",
        panel: "Panel",
        watchdog: "WDT",
        console: "Console",
        memo: "Memo",
        config: "tuple[bytes, Stand, Wiring]",
    ) -> None:
        packed_stand, stand, wiring = config
        self.panel, self.clock = panel, panel.clock
        self._watchdog, self._console, self._memo = watchdog, console, memo
        self._chores_due = self._minute_due = 0
        self.instruments = Instruments(machine, self.clock, stand, wiring)
        watchdog.feed()
        self._bench = Bench(panel, self.instruments, packed_stand, wiring, memo, self._keep_alive)
        wiring.clear()  # type: ignore[attr-defined]  # it is no longer needed, so free its memory
        self._screen = home.start(self._bench)
        next(self._screen)

    def start(self) -> None:
        self.panel.flush()
        self._console.announce()
        self._bench.open_log()

    def run(self) -> None:
        self.start()
        collector.collect()
        while True:
            if not self.step():
                self.rest()

    def rest(self) -> None:
        self.clock.time.sleep_ms(self.instruments.sampler.idle_ms(_IDLE_MS))

    def _keep_alive(self) -> None:
        self._watchdog.feed()
        self._console.poll(True)

    def step(self) -> bool:
        """One pass. True if there is more to do at once."""
        now, panel = self.clock.now(), self.panel
        key, was_paused = panel.key(now) if panel.buttons.presses else None, panel.paused
        if key is None:
            if now >= self._chores_due:
                self._do_chores(now)
            self.instruments.poll(now, panel.buttons.presses)
        else:
            collector.postpone()  # The answer to the press comes first.
        if key == HOME:
            self._screen.close()
            self._screen = home.menu(self._bench)
            next(self._screen)
        else:
            self._screen.send(key)
        if key is not None or (was_paused and not panel.paused):
            panel.send(now, True)
            collector.collect()  # The student is reading the new screen, so no press waits for this.
        return panel.send(now) or panel.paused or (bool(panel.buttons.presses) and panel.has_key(now))

    def _do_chores(self, now: int) -> None:
        """The work that is not needed in every pass of the loop."""
        self._chores_due = now + _CHORES_MS
        self._watchdog.feed()
        self.panel.buttons.poll(now)  # Presses come by interrupt. This finds held keys and missed presses.
        request = self._console.poll(self._bench.busy.now)
        if request == LIVE and not self.panel.paused:
            self.instruments.sampler.want(_WATCHED_MS)
            self._console.report(self._bench.live, self._bench.log)
        elif request == PIECE and not (self._bench.busy.now or self.panel.paused):
            self._console.send(self._bench.log)
        if self._memo.crashes and now > _HEALTHY_AFTER_MS:
            self._memo.update(crashes=0)
        if now >= self._minute_due:
            self._minute_due = now + 60_000
            self._bench.note_zero_age()
