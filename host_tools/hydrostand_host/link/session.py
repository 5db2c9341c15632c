"""A visit to the board: stop the firmware, work in the raw REPL, and start the firmware again."""

import json
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from hydrostand_host.errors import Failure
from hydrostand_host.link import deadlines
from hydrostand_host.link.console import Console
from hydrostand_host.link.port import LinkLost, Port, open_port
from hydrostand_host.link.scripts import script

# If the cable is pulled, this restarts the stand. With no firmware there is nothing to restart.
_WATCHDOG_MS = 30_000
_WATCHDOG_WITHOUT_FIRMWARE_MS = 24 * 3600 * 1000
_EPOCH = datetime(2000, 1, 1)
_RAW_BANNER = b"raw REPL; CTRL-B to exit\r\n"


class BoardError(Failure):
    """An exception in a script on the board."""

    def __init__(self, traceback: str) -> None:
        self.reason = traceback.strip().splitlines()[-1]
        if self.reason in ("OSError: 28", "OSError: [Errno 28] ENOSPC"):
            super().__init__("The board's flash is full. Make room with `hydrostand pull` and `hydrostand erase`.")
        else:
            super().__init__(f"The command failed on the board ({self.reason}). `hydrostand doctor` may say why.")


@dataclass(frozen=True)
class Identity:
    board_id: str
    machine: str
    micropython: tuple[int, ...]
    mpy_version: int
    clock_was: datetime

    @property
    def simulated(self) -> bool:
        """A real port calls itself "<board> with <chip>"."""
        return "ESP32" not in self.machine.upper()


def _date() -> tuple[int, ...]:
    now = datetime.now()
    return now.year, now.month, now.day, now.weekday(), now.hour, now.minute, now.second, 0


class Session:
    def __init__(self, port: Port) -> None:
        self.port = port
        self.was_reset_on_open = False
        self.identity = self.start_afresh()

    def start_afresh(self) -> Identity:
        """A soft reset, which empties the heap and forgets the scripts. The clock is set too."""
        with self.port.guarded():
            self.port.enter_raw_repl(soft_reset=True)
        self._loaded: set[str] = set()
        self._fed = False
        self.load("base")
        board_id, platform, machine, version, mpy, clock, undated = self.call(
            "greet", _date(), _WATCHDOG_MS, _WATCHDOG_WITHOUT_FIRMWARE_MS
        )
        if platform != "esp32":
            raise Failure(f"The board on {self.port.name} is not an ESP32 but {machine or platform}. Check --port.")
        self._fed = True
        if undated:
            self._date_runs()
            return replace(self.start_afresh(), clock_was=datetime(*clock))
        return Identity(board_id, machine, tuple(version), mpy & 0xFF, datetime(*clock))

    def _date_runs(self) -> None:
        try:
            self.load("dating")
            self.call("date_runs", round((datetime.now() - _EPOCH).total_seconds()))
        except BoardError as error:
            print(f"The runs made since the power came on could not be dated ({error.reason}).", file=sys.stderr)
        self.call("set_clock", _date())

    def load(self, name: str) -> None:
        if name not in self._loaded:
            self.run(script(name))
            self._loaded.add(name)

    def begin(self, code: str) -> None:
        """Starts the code on the board. The caller must read its output, and then call `finish`."""
        with self.port.guarded():
            self.port.exec_raw_no_follow("watchdog.feed()\n" * self._fed + code)

    def finish(self) -> bytes:
        with self.port.guarded():
            output, error = self.port.follow(None)
        if error.strip():
            raise BoardError(error.decode(errors="replace"))
        return bytes(output)

    def run(self, code: str) -> bytes:
        self.begin(code)
        return self.finish()

    def replies(self, code: str) -> list[Any]:
        """The script's replies. Other output, such as that of the firmware's modules, is ignored."""
        try:
            return [json.loads(line[1:]) for line in self.run(code).splitlines() if line.startswith(b"=")]
        except ValueError:
            raise LinkLost(self.port.name) from None

    def call(self, function: str, *arguments: object) -> Any:
        replies = self.replies(f"reply({function}(*{arguments!r}))")
        if not replies:
            raise LinkLost(self.port.name)
        return replies[-1]

    def abandon_job(self) -> None:
        """Stop whatever runs, and skip what it wrote."""
        self.port.send(b"\x03\x01")
        with self.port.guarded():
            self.port.read_until(1, _RAW_BANNER)
        try:
            self.run("")
        except BoardError:  # it has restarted meanwhile, and knows no scripts
            raise LinkLost(self.port.name) from None


@contextmanager
def visit(port_name: str | None, force: bool = False, *, must_measure: bool = False) -> Iterator[Session]:
    """With `must_measure`, it is a failure if the firmware does not then come up with its stand file."""
    with open_port(port_name) as port:
        console = Console(port)
        console.stop_firmware(force)
        try:
            session = Session(port)
            session.was_reset_on_open = console.was_reset_on_open
            yield session
        except BaseException as error:
            with suppress(LinkLost):
                # A job may still be running.
                if not isinstance(error, LinkLost) and console.reach_prompt(deadlines.SILENCE_S / 4):
                    console.restart_firmware()
                else:
                    console.ask_to_restart()  # in case it can still hear
            raise
        trouble = console.restart_firmware()
        if must_measure and not trouble and console.live()[1] is None:
            trouble = "it shows a notice instead of its menu"
        if trouble and must_measure:
            raise Failure(
                f"The files are on the board, but the firmware did not start: {trouble}. Run `hydrostand doctor`."
            )
        if trouble:
            print(f"The firmware did not start: {trouble}.", file=sys.stderr)
