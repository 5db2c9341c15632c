"""Keeps the stand alive: the watchdog, the crash record, and the screens for when it cannot start."""

import gc
import sys

from hydrostand import VERSION, const
from hydrostand.clock import Clock
from hydrostand.console import Console
from hydrostand.memo import Memo
from hydrostand.storage import config, frames
from hydrostand.ui.buttons import OK
from hydrostand.ui.panel import Panel

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

CRASH_PATH = "/crash.txt"

_WATCHDOG_MS = const(8000)
# The watchdog cannot be stopped and outlives Ctrl-C, so it is set too long to cut into a copy.
_WATCHDOG_AT_REPL_MS = const(24 * 3600 * 1000)
_CRASH_LOOP = const(3)


def run(machine: "Any", time: "Any") -> None:
    panel = None
    clock, memo = Clock(time), Memo(machine.RTC())
    try:
        watchdog = machine.WDT(timeout=_WATCHDOG_MS)
        if memo.running and machine.reset_cause() == machine.WDT_RESET:
            _record_crash(memo, clock, None)
        memo.update(running=True)
        console = Console()
        try:
            packed, stand, wiring = config.load()
        except frames.Damaged:
            print("#hydrostand has no stand file: run hydrostand config push")
            panel = Panel(machine, clock, config.load_panel())
            _hold(panel, watchdog, console, "no_config", ("", "", "", ""))
        panel = Panel(machine, clock, wiring)
        if memo.crashes >= _CRASH_LOOP:
            _hold(panel, watchdog, console, "crash_loop", ("", "", "", "retry"))
            memo.update(crashes=0)
        gc.collect()
        from hydrostand.app import App

        app = App(machine, panel, watchdog, console, memo, (packed, stand, wiring))
        del wiring
        app.run()
    except KeyboardInterrupt:
        machine.WDT(timeout=_WATCHDOG_AT_REPL_MS)
        memo.update(running=False)
        if panel:
            panel.message("usb_title", "usb", ("", "", "", ""))
            panel.flush()
    except Exception as error:
        app = None  # type: ignore[assignment]  # the error may be a lack of memory
        gc.collect()
        _record_crash(memo, clock, error)
        if panel or memo.crashes < _CRASH_LOOP:
            machine.reset()
        # Not even the display can be set up. The REPL is left for the host to mend things.
        machine.WDT(timeout=_WATCHDOG_AT_REPL_MS)


def _hold(panel: Panel, watchdog: "Any", console: Console, text: str, keys: tuple[str, ...]) -> None:
    """Show a notice until its OK key, if it has one, is pressed."""
    panel.message(text + "_title", text, keys)
    console.announce()
    while True:
        watchdog.feed()
        now = panel.clock.now()
        if panel.buttons.poll(now) == OK and keys[OK]:
            return
        panel.oled.poll(now)
        console.poll(False)
        panel.clock.time.sleep_ms(10)


def _record_crash(memo: Memo, clock: Clock, error: "Exception | None") -> None:
    memo.update(crashes=min(memo.crashes + 1, 255), running=False)
    print("#hydrostand crashed:", repr(error) if error else "watchdog")
    try:
        with open(CRASH_PATH, "w") as file:
            file.write("version %s, date %s, crash %d in a row\n" % (VERSION, clock.date(), memo.crashes))
            if error:
                sys.print_exception(error, file)  # type: ignore[attr-defined]
            else:
                file.write("The firmware hung and the watchdog restarted it.\n")
    except OSError:
        pass  # a full flash must not turn one crash into another
