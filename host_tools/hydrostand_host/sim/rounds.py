"""Saves most exchanges with the interpreter while the firmware reads the same chips over and over.

A round is the list of I2C transfers that followed a given transfer the last time. The interpreter is sent that list
with the outcome of each transfer. It uses them for as long as the firmware repeats the round, and reports how many
it used. Only then are those transfers applied to the chips, each at its own time.
"""

import struct
from collections.abc import Callable
from dataclasses import dataclass, field

from hydrostand_host.sim.chips.i2c import Bus, Multiplexer, PredictableChip
from hydrostand_host.sim.clock import Clock
from hydrostand_host.sim.on_board import wire

_TRANSFER = struct.Struct("3i8s")
_READ_AT = 12


def written(word: int) -> bytes:
    return word.to_bytes((word.bit_length() + 7) >> 3)[1:]


@dataclass
class _Round:
    count: int = 0
    microseconds: int = 0
    words: bytearray = field(default_factory=bytearray)
    reads: list[tuple[int, PredictableChip]] = field(default_factory=list)  # where in `words` each one's bytes go
    writes: list[tuple[int, int, Callable[[bytes], None], bytes]] = field(default_factory=list)  # place, µs
    changed: list[PredictableChip] = field(default_factory=list)


class Rounds:
    def __init__(self, bus: Bus, clock: Clock) -> None:
        self._bus, self._clock = bus, clock
        self._known: dict[tuple[int, ...], _Round] = {}
        self._recording: _Round | None = None
        self._key: tuple[int, ...] = ()
        self._sent: _Round | None = None

    def after_transfer(self, target: int, word: int, took: int, room_us: int) -> tuple[int, bytes]:
        """Call it when a transfer has succeeded. Returns how many are expected to follow, and their words."""
        bus = self._bus
        if not bus.is_sound():
            self.end()
            return 0, b""
        if self._recording and self._record(self._recording, target, word, took):
            return 0, b""
        self._key = (target, word, bus.hertz, *[mux.selected for mux in bus.multiplexers])
        known = self._known.get(self._key)
        self._recording = None if known else self._known.setdefault(self._key, _Round())
        if not known or known.microseconds > room_us - took:
            return 0, b""
        for at, chip in known.reads:
            if not chip.is_ready():
                return 0, b""
            known.words[at : at + 8] = chip.read(8)
        self._sent = known
        return known.count, bytes(known.words)

    def _record(self, recording: _Round, target: int, word: int, took: int) -> bool:
        """False for a transfer whose outcome cannot be told before the round begins."""
        chip, *others = self._bus.reached(target & 0xFF)
        if others or recording.count == wire.MOST_TRANSFERS:
            return False
        if word > 0 and isinstance(chip, PredictableChip | Multiplexer):
            recording.writes.append((recording.count, recording.microseconds, chip.write, written(word)))
            recording.changed += [chip] if isinstance(chip, PredictableChip) else []
        elif -8 <= word < 0 and isinstance(chip, PredictableChip) and chip not in recording.changed:
            recording.reads.append((len(recording.words) + _READ_AT, chip))
        else:
            return False
        recording.words += _TRANSFER.pack(target, word, took, b"")
        recording.count, recording.microseconds = recording.count + 1, recording.microseconds + took
        return True

    def end(self) -> None:
        """The interpreter has turned to something else."""
        if self._recording and not self._recording.count:
            del self._known[self._key]
        self._recording = None

    def settle(self, played: int) -> None:
        """Applies to the chips the transfers that the interpreter has replayed since the last reply."""
        sent, self._sent = self._sent, None
        if sent:
            began, advance = self._clock.now, self._clock.advance
            for place, offset, write, data in sent.writes:
                if place >= played:
                    break
                advance(began + offset)
                write(data)
            if played < sent.count:
                del self._known[self._key]  # the round has changed, so it is recorded again
