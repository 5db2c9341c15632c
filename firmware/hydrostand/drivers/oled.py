"""A 128x64 SSD1306 or SH1106, sent one page at a time so that the loop never stalls for a frame."""

import framebuf

from hydrostand import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from hydrostand.drivers.bus import Bus

WIDTH = 128
HEIGHT = 64
ALL_PAGES = 0xFF

_STRIDE = WIDTH + 1  # each page follows its own control byte, and so is sent with no copy
_COMMANDS = const(b"\x00")
_DATA = const(0x40)
# Clock; 64 rows; no offset; start at line 0; alternating rows; contrast; show the RAM, not inverted.
_SHARED_SETUP = const(b"\xd5\x80\xa8\x3f\xd3\x00\x40\xda\x12\x81\xcf\xa4\xa6")
# The supply and the addressing of each, and the column at which its picture starts.
# The SH1106's converter is on from power-up, and may be set only while the display is off.
_CHIPS = {"ssd1306": (b"\x8d\x14\x20\x02\xd9\xf1\xdb\x30", 0), "sh1106": (b"", 2)}
_UPRIGHT = const(b"\xa1\xc8")
_FLIPPED = const(b"\xa0\xc0")
_ON = const(b"\xaf")
_RETRY_MS = const(2000)
# A display that lost power for a moment answers again but stays dark, and cannot be asked.
_REFRESH_MS = const(10_000)


class Oled:
    def __init__(self, bus: "Bus", settings: "dict[str, Any]") -> None:
        self._bus, self._address = bus, settings["address"]
        supply, first_column = _CHIPS[settings["chip"]]
        self._setup = _COMMANDS + _SHARED_SETUP + supply + (_FLIPPED if settings["flip"] else _UPRIGHT) + _ON
        self._position = bytearray((0, 0xB0, first_column, 0x10))
        memory = memoryview(bytearray(8 * _STRIDE + 1))
        self._pages = [memory[page * _STRIDE : (page + 1) * _STRIDE] for page in range(8)]
        for page in self._pages:
            page[0] = _DATA
        self.frame = framebuf.FrameBuffer(memory[1:], WIDTH, HEIGHT, framebuf.MONO_VLSB, _STRIDE)
        self.dirty = ALL_PAGES  # a bit for each page
        self.present = False
        self._setup_due = self._stale = 0

    def poll(self, now: int) -> bool:
        """Send at most one page. True while there is more that can be sent."""
        try:
            if now >= self._setup_due:
                if self._bus.is_held():  # the older ESP-IDF driver may wait 100 ms for each byte
                    raise OSError
                self._bus.i2c.writeto(self._address, self._setup)
                self._setup_due, self._stale, self.present = now + _REFRESH_MS, ALL_PAGES, True
            pending = self.dirty or self._stale
            if not (self.present and pending):
                return False
            page = 0
            while not pending >> page & 1:
                page += 1
            self._position[1] = 0xB0 + page
            self._bus.i2c.writeto(self._address, self._position)
            self._bus.i2c.writeto(self._address, self._pages[page])
        except OSError:
            self.present, self._setup_due = False, now + _RETRY_MS
            self._bus.recover()
            return False
        self.dirty &= ~(1 << page)
        self._stale &= ~(1 << page)
        return bool(self.dirty)
