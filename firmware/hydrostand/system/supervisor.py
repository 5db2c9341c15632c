"""Keeps the stand alive: the watchdog and the crash record."""

import sys

from hydrostand import VERSION, const
from hydrostand.core.kinds import UnknownType
from hydrostand.memory import collector, loader
from hydrostand.storage import PIECE_BYTES, config
from hydrostand.system import startup
from hydrostand.system.clock import Clock
from hydrostand.system.console import Console
from hydrostand.system.memo import Memo
from hydrostand.ui.panel import NO_KEYS, Panel

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.drivers.shapes import Machine, Time

CRASH_PATH = "/crash.txt"

_WATCHDOG_MS = const(15_000)  # it is fed every 2 s at least, and a board may be five times slower than that
# The watchdog cannot be stopped, even by Ctrl-C. So at the REPL it gets a timeout that cannot interrupt a file copy.
_WATCHDOG_AT_REPL_MS = const(24 * 3600 * 1000)
_CRASH_LOOP = const(3)


def run(machine: "Machine", time: "Time") -> None:
    panel = None
    clock, memo = Clock(time), Memo(machine.RTC())
    try:
        watchdog = machine.WDT(timeout=_WATCHDOG_MS)
        if memo.running and machine.reset_cause() == machine.WDT_RESET:
            _record_crash(memo, clock, None)
        memo.update(running=True)
        console = Console()
        with collector.CollectingOften():
            stored = startup.stored_config()
            panel = Panel(machine, clock, stored[-1] if stored else config.load_panel())
        while not stored:
            startup.hold(panel, watchdog, console, "no_config", "")
        if memo.crashes >= _CRASH_LOOP:
            startup.hold(panel, watchdog, console, "crash_loop", "retry")
            memo.update(crashes=0)
        if "clock" in stored[-1]:
            from hydrostand.system import calendar

            if not calendar.pass_date(machine, panel, memo):
                startup.hold(panel, watchdog, console, "no_clock", "ok")
        watchdog.feed()
        with collector.CollectingOften():
            from hydrostand.system.app import App  # here, so that a fault in it is recorded and shown

            try:
                app = App(machine, panel, watchdog, console, memo, stored)
            except UnknownType as error:
                print("#hydrostand cannot use its stand file:", error)
                startup.hold(panel, watchdog, console, "unknown_part", "")
                raise
        del stored
        watchdog.feed()
        loader.finish_start_up()
        app.run()
    except KeyboardInterrupt:
        machine.WDT(timeout=_WATCHDOG_AT_REPL_MS)
        memo.update(running=False)
        if panel:
            panel.message("usb_title", "usb", NO_KEYS)
            panel.flush()
        raise
    except Exception as error:
        app = None  # the error may be a lack of memory
        collector.collect()
        _record_crash(memo, clock, error)
        if panel or memo.crashes < _CRASH_LOOP:
            machine.reset()
        # Not even the display can be set up. The REPL is left for the host, which can fix the board.
        machine.WDT(timeout=_WATCHDOG_AT_REPL_MS)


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
            file.write(" " * (-file.tell() % PIECE_BYTES))
    except OSError:
        pass  # a full flash must not turn one crash into another
