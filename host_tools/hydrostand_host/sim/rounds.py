"""Spares most exchanges with the interpreter while it visits the same chips over and over.

A round is the I2C transfers that last followed a given one. The interpreter is handed them with their outcomes, plays
as many as it does repeat, and says how many. Only then are they done to the chips, each at its own time.
"""

import struct
from collections.abc import Callable
from dataclasses import dataclass, field

from hydrostand_host.sim.chips.abp2 import Abp2
from hydrostand_host.sim.chips.i2c import Bus, Multiplexer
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
    reads: list[tuple[int, Abp2]] = field(default_factory=list)  # where in `words` each one's bytes go
    writes: list[tuple[int, int, Callable[[bytes], None], bytes]] = field(default_factory=list)  # place, µs
    changed: list[Abp2] = field(default_factory=list)


class Rounds:
    def __init__(self, bus: Bus, clock: Clock) -> None:
        self._bus, self._clock = bus, clock
        self._known: dict[tuple[int, ...], _Round] = {}
        self._noting: _Round | None = None
        self._key: tuple[int, ...] = ()
        self._handed: _Round | None = None

    def after_transfer(self, target: int, word: int, took: int, room_us: int) -> tuple[int, bytes]:
        """Call it when a transfer has succeeded. Returns how many are expected to follow, and their words."""
        bus = self._bus
        if not bus.is_sound():
            self.end()
            return 0, b""
        if self._noting and self._note(self._noting, target, word, took):
            return 0, b""
        self._key = (target, word, bus.hertz, *[mux.selected for mux in bus.multiplexers])
        known = self._known.get(self._key)
        self._noting = None if known else self._known.setdefault(self._key, _Round())
        if not known or known.microseconds > room_us - took:
            return 0, b""
        for at, chip in known.reads:
            if not chip.is_ready():
                return 0, b""
            known.words[at : at + 8] = chip.read(8)
        self._handed = known
        return known.count, bytes(known.words)

    def _note(self, noted: _Round, target: int, word: int, took: int) -> bool:
        """False for a transfer whose outcome cannot be told before the round begins."""
        chip, *others = self._bus.reached(target & 0xFF)
        if others or noted.count == wire.MOST_TRANSFERS:
            return False
        if word > 0 and isinstance(chip, Abp2 | Multiplexer):
            noted.writes.append((noted.count, noted.microseconds, chip.write, written(word)))
            noted.changed += [chip] if isinstance(chip, Abp2) else []
        elif -8 <= word < 0 and isinstance(chip, Abp2) and chip not in noted.changed:
            noted.reads.append((len(noted.words) + _READ_AT, chip))
        else:
            return False
        noted.words += _TRANSFER.pack(target, word, took, b"")
        noted.count, noted.microseconds = noted.count + 1, noted.microseconds + took
        return True

    def end(self) -> None:
        """The interpreter has turned to something else."""
        if self._noting and not self._noting.count:
            del self._known[self._key]
        self._noting = None

    def settle(self, played: int) -> None:
        """Do to the chips what the interpreter has played since the last reply."""
        handed, self._handed = self._handed, None
        if handed:
            began, advance = self._clock.now, self._clock.advance
            for place, offset, write, data in handed.writes:
                if place >= played:
                    break
                advance(began + offset)
                write(data)
            if played < handed.count:
                del self._known[self._key]  # to be noted afresh
