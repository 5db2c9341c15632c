"""The host's side of the firmware's one-byte console, and switching between the firmware and the REPL."""

import binascii
import json
import re
import sys
import time
from typing import Any, NamedTuple

from hydrostand_host.errors import Failure
from hydrostand_host.link import deadlines
from hydrostand_host.link.port import LinkLost, Port

IDLE, BUSY, PROMPT = b"#hydrostand idle", b"#hydrostand busy", b">>> "

_STOPPING, _READY, _REBOOTING = b"#hydrostand stopping", b"#hydrostand ready", b"soft reboot"
_FRIENDLY, _INTERRUPT, _SOFT_RESET = b"\x02", b"\x03", b"\x04"
# At the friendly REPL, Ctrl-B and Ctrl-D only edit a line that is not empty. The firmware ignores all four.
_EMPTY_THE_LINE = b"\x0b\x15"
# The chip's ROM prints these. A classic ESP32 prints only the ROM's date, and later chips print their name.
_DOWNLOAD_MODE, _POWER_ON = b"waiting for download", rb"rst:0x1\b"
_ROM_BANNER = rb"ESP-ROM:(esp32[a-z]\d+)|\bets [A-Z][a-z]{2} +\d+ 20\d\d"
_ASK_EVERY_S = 0.5
_INTERRUPTS = 4  # a Ctrl-C that arrives during a pin's interrupt handler is lost
_NAP_S = 0.003
_MOST_KEPT = 65_536


class NoMicroPython(Failure):
    chip: str | None = None  # as esptool names it, if the board's ROM said


class InBootLoader(NoMicroPython):
    pass


class Piece(NamedTuple):
    """Some bytes of a file on the board."""

    first_run: int  # of the log's file, or 0 for the stand file
    file_size: int
    data: bytes


class Console:
    def __init__(self, port: Port) -> None:
        self._port = port
        self._heard = self._before_answer = b""
        self._has_answered, self._silent_s = False, 0.0

    @property
    def was_reset_on_open(self) -> bool:
        """Whether the board started as from a power-on after its port was opened. The EN pin has that effect."""
        return bool(re.search(_POWER_ON, self._before_answer))

    @property
    def _is_lost(self) -> bool:
        """Whether a board that has answered before has now been silent for too long, over all waits together."""
        return self._has_answered and self._silent_s >= deadlines.SILENCE_S

    def _listen(self, waited_s: float) -> None:
        arrived = self._port.arrived()
        self._heard = self._heard[-_MOST_KEPT:] + arrived
        self._silent_s = 0 if arrived else self._silent_s + waited_s
        if arrived and not self._has_answered:
            self._before_answer = self._before_answer[-_MOST_KEPT:] + arrived
            if _DOWNLOAD_MODE in self._before_answer:
                raise self._with_chip(
                    InBootLoader(
                        f'The board on {self._port.name} is in its boot loader ("waiting for download"), so '
                        "MicroPython is not running. Press its reset button without holding BOOT, and try again. "
                        "If that does not help, check that nothing holds GPIO 0 low."
                    )
                )

    def _with_chip(self, failure: NoMicroPython) -> NoMicroPython:
        if banner := re.search(_ROM_BANNER, self._before_answer):
            failure.chip = (banner[1] or b"esp32").decode()
        return failure

    def _expect(self, pattern: bytes, seconds: float) -> re.Match[bytes] | None:
        """Waits for the pattern, and consumes the received bytes up to the end of the match."""
        began = then = time.monotonic()
        while True:
            now = time.monotonic()
            self._listen(now - then)
            if match := re.search(pattern, self._heard):
                self._heard, self._has_answered = self._heard[match.end() :], True
                return match
            if now > began + seconds or self._is_lost:
                return None
            then = now
            time.sleep(_NAP_S)

    def _first_of(self, words: tuple[bytes, ...], seconds: float) -> bytes | None:
        match = self._expect(b"|".join(map(re.escape, words)), seconds)
        return match[0] if match else None

    def state(self, impatient: bool = False) -> bytes | None:
        """IDLE, BUSY, PROMPT, or None for anything else. It interrupts nothing."""
        patience = deadlines.IMPATIENT_S if impatient else deadlines.NO_FIRMWARE_S
        began = heard_at = time.monotonic()
        question, is_told = b"?", False
        # Any noise may be a board that is starting, because the port was opened or its watchdog ran out.
        while time.monotonic() < min(heard_at + patience, began + (3 * patience if impatient else deadlines.NOISY_S)):
            before = self._heard
            self._port.send(question)
            if answer := self._first_of((IDLE, BUSY, PROMPT), _ASK_EVERY_S):
                return answer
            if self._is_lost:
                break
            heard_at = heard_at if self._heard == before else time.monotonic()
            question = _EMPTY_THE_LINE + _FRIENDLY + b"?"  # either REPL answers only to Ctrl-B
            if not (is_told or impatient) and time.monotonic() - began > deadlines.IMPATIENT_S:
                print(f"Waiting for {self._port.name}: the board may be starting, or saving a run.", file=sys.stderr)
                is_told = True
        return None

    def stop_firmware(self, force: bool) -> None:
        """Ends at the friendly REPL, with an empty line."""
        state, silence = self.state(force), deadlines.SILENCE_S
        if state == IDLE:
            self._port.send(b"!")
            state = self._first_of((_STOPPING, BUSY), silence)
            # Wait for the prompt. An earlier Ctrl-C could stop the firmware before it makes the watchdog's timeout
            # longer.
            if state is None or (state == _STOPPING and not self._first_of((PROMPT,), silence)):
                raise LinkLost(self._port.name)
        if state == BUSY and not force:
            raise Failure(
                "The stand is measuring, so it was not interrupted. Try again when it has finished, "
                "or add --force to stop it and lose that measurement."
            )
        if self.reach_prompt(_ASK_EVERY_S if state is None and not force else silence / _INTERRUPTS):
            return
        if state:
            raise LinkLost(self._port.name)
        raise self._with_chip(
            NoMicroPython(
                f"Nothing on {self._port.name} answers as MicroPython does. Check the port and press the board's "
                "reset button. If the board is new, `hydrostand install` says how to flash MicroPython."
            )
        )

    def reach_prompt(self, patience_s: float) -> bool:
        """Interrupts the running program. Returns whether the REPL's prompt appeared."""
        self._heard = b""
        for _ in range(_INTERRUPTS):
            self._port.send(_INTERRUPT + _FRIENDLY)
            if self._first_of((PROMPT,), patience_s):
                return True
        return False

    def ask_to_restart(self) -> None:
        """Works from either REPL, and running firmware ignores it.

        Only a soft reset at the friendly REPL runs main.py.
        """
        self._heard = b""
        self._port.send(_EMPTY_THE_LINE + _FRIENDLY + _SOFT_RESET)

    def restart_firmware(self) -> str | None:
        """Why the firmware did not come up, or None if it did."""
        self.ask_to_restart()
        if not self._first_of((_REBOOTING,), deadlines.SILENCE_S):
            raise LinkLost(self._port.name)
        ending = self._expect(
            rb"(?s)(.*?)(%b|%b|#hydrostand crashed: [^\r]*(?=\r))" % (_READY, PROMPT), deadlines.START_S
        )
        if not ending:
            return "it does not answer, or the cable is unplugged"
        if ending[2] == _READY:
            return None
        if ending[2] != PROMPT:
            return "it " + ending[2].decode(errors="replace").removeprefix("#hydrostand ")
        error = re.search(rb"(?m)^\w*(?:Error|Exception)\b[^\r]*", ending[1])
        return error[0].decode(errors="replace") if error else "it is not installed"

    def live(self) -> tuple[bool, dict[str, Any] | None]:
        """Whether the board is measuring, and its readings. There are no readings during a notice or a capture."""
        self._heard = b""
        self._port.send(b"*")
        state = self._first_of((IDLE, BUSY), deadlines.LIVE_S) or self.state()
        if state not in (IDLE, BUSY):
            raise LinkLost(self._port.name)
        return state == BUSY, self._readings()

    def live_if_answered(self) -> tuple[bool, dict[str, Any] | None] | None:
        """As `live`, but it asks only once, and gives None if the firmware is silent."""
        self._listen(0)
        self._heard = b""
        self._port.send(_EMPTY_THE_LINE * (not self._has_answered) + b"*")  # At a REPL, the * would stay on the line.
        state = self._first_of((IDLE, BUSY), deadlines.LIVE_S)
        return (state == BUSY, self._readings()) if state else None

    def _readings(self) -> dict[str, Any] | None:
        line = self._expect(rb"#live ([^\r]*)\r", deadlines.LIVE_S)
        try:
            return json.loads(line[1]) if line else None
        except ValueError:  # noise on the line
            return None

    def read_stored(self, run: int, start: int, pieces: int) -> Piece | None:
        """Reads the log's file that holds a run, or the stand file if `run` is 0. The firmware keeps running.

        It stops at the first piece that is lost or damaged. None means that the board has sent no good piece,
        for example because it is measuring.
        """
        self._heard = b""
        # The first byte clears the board's number. The answer to the last one shows that no more pieces will come.
        self._port.send(b"=%d$%d%b?" % (run, start, b"@" * pieces))
        found: Piece | None = None
        while line := self._expect(rb"#piece (\d+) (\d+) (\d+) (\d+) (\S*)\r|%b|%b" % (IDLE, BUSY), deadlines.LIVE_S):
            if line[1] is None:
                break
            first_run, size, offset, checksum = map(int, line.groups()[:4])
            try:
                data = binascii.a2b_base64(line[5])
            except binascii.Error:
                continue
            before = found.data if found else b""
            is_next = offset == start + len(before) and (not found or first_run == found.first_run)
            if is_next and binascii.crc32(data, first_run + size + offset) == checksum:
                found = Piece(first_run, size, before + data)
        return found
