"""SSD1306, SSD1309 and SH1106 display controllers, on a 128x64 module."""

from collections.abc import Callable
from functools import lru_cache

from hydrostand_host.sim.faults import ENODEV, Faults

WIDTH, HEIGHT = 128, 64

# The commands that take arguments, and how many.
_BOTH = {0x81: 1, 0xA8: 1, 0xD3: 1, 0xD5: 1, 0xD9: 1, 0xDA: 1, 0xDB: 1}
_ARGUMENTS = {"ssd1306": _BOTH | {0x8D: 1, 0x20: 1, 0x21: 2, 0x22: 2}, "sh1106": _BOTH | {0xAD: 1}}
_ARGUMENTS["ssd1309"] = _BOTH | {0x20: 1, 0x21: 2, 0x22: 2, 0xFD: 1}
_SHORTEST_RESET_US = 3


class Oled:
    def __init__(self, chip: str, address: int, faults: Faults, has_reset_wire: bool = False) -> None:
        """A module that has no reset wire is taken to make its own pulse at power-up."""
        self._has_reset_wire = has_reset_wire
        self.address, self._chip, self._faults = address, chip, faults
        self._columns, self._margin = (132, 2) if chip == "sh1106" else (WIDTH, 0)
        self.on_change: Callable[[int], None] | None = None  # called with the page that changed
        self.lose_power()

    def lose_power(self) -> None:
        self._ram = [bytearray(b"\xa5" * self._columns) for _ in range(8)]  # it does not wake up blank
        self._page = self._column = 0
        self._on = self._mirrored = self._upside_down = False
        self._pump = self._chip != "ssd1306"
        self._command = bytearray()
        self._low_since: int | None = None
        self._needs_reset = self._chip == "ssd1309" and (self._has_reset_wire or self._faults.display_reset_open)

    def drive_reset(self, level: bool, now: int) -> None:
        if self._faults.display_reset_open:
            return
        if not level and self._low_since is None:
            self.lose_power()
            self._low_since = now
        elif level and self._low_since is not None:
            self._needs_reset &= now - self._low_since < _SHORTEST_RESET_US
            self._low_since = None

    def error(self) -> int:
        if self._faults.display_missing:
            self.lose_power()
            return ENODEV
        return 0 if self._low_since is None else ENODEV

    def read(self, count: int) -> bytes:
        return bytes((0 if self._on else 0x40,)) * count

    def write(self, data: bytes) -> None:
        while len(data) > 1:
            control = data[0]
            body, data = (data[1:2], data[2:]) if control & 0x80 else (data[1:], b"")
            if control & 0x40:
                self._store(body)
            else:
                for byte in body:
                    self._take(byte)

    def _store(self, body: bytes) -> None:
        """Page addressing, the only kind that all these chips have."""
        page, start = self._ram[self._page], self._column
        body = body[: max(self._columns - start, 0)]
        self._column += len(body)
        if page[start : start + len(body)] != body:
            page[start : start + len(body)] = body
            if self.on_change:
                self.on_change(self._page)

    def _take(self, byte: int) -> None:
        self._command.append(byte)
        code = self._command[0]
        if len(self._command) <= _ARGUMENTS[self._chip].get(code, 0):
            return
        self._command.clear()
        if code < 0x10:
            self._column = self._column & 0xF0 | code
        elif code < 0x20:
            self._column = self._column & 0x0F | (code & 0x0F) << 4
        elif 0xB0 <= code <= 0xB7:
            self._page = code & 7
        elif code in (0xAE, 0xAF):
            self._on = code == 0xAF
        elif code in (0xA0, 0xA1):
            self._mirrored = code == 0xA1
        elif code in (0xC0, 0xC8):
            self._upside_down = code == 0xC8
        elif code == 0x8D and self._chip == "ssd1306":
            self._pump = bool(byte & 0x04)

    def columns(self) -> tuple[int, ...]:
        """What the eye sees, left to right; bit 0 is the top row. Modules are built so that A1 and C8 are upright."""
        if not (self._on and self._pump) or self._needs_reset or self._faults.display_missing:
            return (0,) * WIDTH
        rows = b"".join(page[self._margin : self._margin + WIDTH] for page in self._ram)
        return _columns(rows, self._upside_down, self._mirrored)


@lru_cache(maxsize=4)
def _columns(rows: bytes, upside_down: bool, mirrored: bool) -> tuple[int, ...]:
    columns = [int.from_bytes(rows[x::WIDTH], "little") for x in range(WIDTH)]
    if not upside_down:
        columns = [int(f"{column:064b}"[::-1], 2) for column in columns]
    return tuple(columns if mirrored else columns[::-1])
