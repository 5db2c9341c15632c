"""Keeps asking a board for its readings and its runs, through pulled cables and restarts. It only ever reads."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from pydantic import BaseModel, Field, ValidationError

from hydrostand_host.errors import Failure
from hydrostand_host.link.console import Console, InBootLoader
from hydrostand_host.link.port import Port, open_port
from hydrostand_host.live.stored import SavedRun, Setup, Stored, UnreadableStand

HISTORY_S = 120

_EVERY_S = 0.5
_STALE_AFTER_S = 4


class Readings(BaseModel):
    """The live line. It has no checksum, so noise can leave JSON of another shape."""

    millicelsius: int | None = Field(alias="mC")
    microlitres_a_second: int | None = Field(None, alias="uL_s")
    steady: bool = False
    sensors: list[tuple[str, str, int | None]] | None = None
    run: int | None = Field(None, ge=0, lt=1_000_000)  # Older firmware does not send it.


@dataclass(frozen=True)
class Seen:
    """All that is known of the board. It is replaced as a whole, so the server's threads need no lock."""

    link: str = "connecting"  # or idle, measuring, silent, unplugged
    history: tuple[tuple[float, Readings], ...] = ()  # each with its time.monotonic()
    setup: Setup | None = None
    runs: tuple[SavedRun, ...] = ()
    language: str = "en"  # It is kept while the setup is read again, so that the page does not change its language.
    note: str = ""  # why there is no setup: old_firmware or unreadable_stand

    @property
    def readings(self) -> Readings | None:
        return self.history[-1][1] if self.history else None

    @property
    def age_s(self) -> float | None:
        return time.monotonic() - self.history[-1][0] if self.history else None

    @property
    def is_stale(self) -> bool:
        return self.link not in ("idle", "measuring") or self.age_s is None or self.age_s > _STALE_AFTER_S


class Follower:
    def __init__(self, port_name: str | None) -> None:
        self._port_name = port_name
        self._stopped = threading.Event()
        self.seen = Seen()

    def stop(self) -> None:
        self._stopped.set()

    def run(self, when_open: Callable[[], None] = lambda: None) -> None:
        """Returns after `stop`. A port that cannot be opened is an error only the first time."""
        was_open = False
        while not self._stopped.is_set():
            try:
                with open_port(self._port_name) as port:
                    if not was_open:
                        was_open = True
                        when_open()
                    # Silence does not close the port, because opening a port resets some boards.
                    while not self._stopped.is_set():
                        self._follow(port)
            except Failure:
                if not was_open:
                    raise
                self._update(link="unplugged")
                self._stopped.wait(_EVERY_S)

    def _update(self, **changes: Any) -> None:
        if setup := changes.get("setup"):
            changes["language"] = setup.language
        self.seen = replace(self.seen, **changes)

    def _follow(self, port: Port) -> None:
        """Keeps asking the board, until it stops answering."""
        console, stored, note = Console(port), Stored(), ""
        while not self._stopped.is_set():
            asked = time.monotonic()
            try:
                # It is asked twice, because one save can take as long as the wait for an answer.
                answer = console.live_if_answered() or console.live_if_answered()
            except InBootLoader:
                answer = None
            if answer is None:
                self._update(link="silent")
                return
            is_busy, line = answer
            readings, has_more = _checked(line), False
            if readings and readings.run is None:
                note = "old_firmware"
            # Until this connection has given its stand file, nobody knows whether results may be shown.
            self._update(link="measuring" if is_busy else "idle", setup=stored.setup, runs=stored.runs, note=note)
            if readings:
                kept = [each for each in self.seen.history if each[0] > asked - HISTORY_S]
                self._update(history=(*kept, (time.monotonic(), readings)))
            if is_busy:
                stored.look_soon()
            elif readings and readings.run is not None and note != "unreadable_stand":
                note = ""
                try:
                    has_more = stored.fetch_some(console, readings.run)
                except UnreadableStand:
                    note = "unreadable_stand"
                self._update(setup=stored.setup, runs=stored.runs)
            if not has_more:
                self._stopped.wait(asked + _EVERY_S - time.monotonic())


def _checked(line: object) -> Readings | None:
    try:
        return Readings.model_validate(line)
    except ValidationError:
        return None
