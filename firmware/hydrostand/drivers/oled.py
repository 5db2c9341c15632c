"""A 128x64 SSD1306, SSD1309 or SH1106, sent one page at a time so that the loop never stalls for a frame."""

import framebuf

from hydrostand import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from machine import Pin

    from hydrostand.drivers.bus import Bus
    from hydrostand.drivers.shapes import Time
    from hydrostand.storage.shapes import Display

WIDTH = 128
HEIGHT = 64

_ALL_PAGES = const(0xFF)
# One extra byte, so that the byte before any column can hold the I2C control byte. That avoids a copy.
_STRIDE = WIDTH + 1
_COMMANDS = const(b"\x00")
_DATA = const(0x40)
# Clock; 64 rows; no offset; start at line 0; alternating rows; contrast; show the RAM, not inverted.
_SHARED_SETUP = const(b"\xd5\x80\xa8\x3f\xd3\x00\x40\xda\x12\x81\xcf\xa4\xa6")
# The supply and the addressing of each, and the column at which its picture starts.
# The SH1106's converter is on from power-up, and may be set only while the display is off. The SSD1309 has none.
_CHIPS = {"ssd1306": (b"\x8d\x14\x20\x02\xd9\xf1\xdb\x30", 0), "sh1106": (b"", 2), "ssd1309": (b"\x20\x02", 0)}
_UPRIGHT = const(b"\xa1\xc8")
_FLIPPED = const(b"\xa0\xc0")
_ON = const(b"\xaf")
_RETRY_MS = const(2000)
# After a short power loss a display answers again but stays dark. We cannot detect that, so we set it up regularly.
_REFRESH_MS = const(10_000)


class Oled:
    def __init__(self, bus: "Bus", settings: "Display", reset: "Pin | None", time: "Time") -> None:
        self._bus, self._address, self._reset, self._time = bus, settings["address"], reset, time
        supply, self._margin = _CHIPS[settings["chip"]]
        self._setup = _COMMANDS + _SHARED_SETUP + supply + (_FLIPPED if settings["flip"] else _UPRIGHT) + _ON
        self._position = bytearray((0, 0xB0, 0, 0x10))
        memory = memoryview(bytearray(8 * _STRIDE + 1))
        self._pages = [memory[page * _STRIDE : (page + 1) * _STRIDE] for page in range(8)]
        self.frame = framebuf.FrameBuffer(memory[1:], WIDTH, HEIGHT, framebuf.MONO_VLSB, _STRIDE)
        self.dirty = _ALL_PAGES  # a bit for each page
        self._lefts, self._rights = bytearray(8), bytearray((WIDTH,) * 8)  # the columns to send in each page
        self.present = False
        self._setup_due = self._stale = 0

    def changed(self, x: int, y: int, width: int, height: int) -> None:
        lefts, rights, right, dirty = self._lefts, self._rights, x + width, self.dirty
        for page in range(y >> 3, (y + height + 7) >> 3):
            if not dirty >> page & 1:
                lefts[page], rights[page] = x, right
                dirty |= 1 << page
            if x < lefts[page]:
                lefts[page] = x
            if right > rights[page]:
                rights[page] = right
        self.dirty = dirty

    def poll(self, now: int, at_once: bool = False) -> bool:
        """Sends one changed page, or all of them with `at_once`. Returns True while there is more to send."""
        if now < self._setup_due and not (self.dirty or self._stale):
            return False
        try:
            if now >= self._setup_due:
                if self._bus.is_held():  # the older ESP-IDF driver may wait 100 ms for each byte
                    raise OSError
                if self._reset and not self.present:  # An SSD1309 needs this whenever its power has been off.
                    for level in (0, 1):
                        self._reset.value(level)
                        self._time.sleep_ms(1)
                self._bus.i2c.writeto(self._address, self._setup)
                self._setup_due, self._stale, self.present = now + _REFRESH_MS, _ALL_PAGES, True
            if not self.present:
                return False
            self._send(at_once)
        except OSError:
            self.present, self._setup_due = False, now + _RETRY_MS
            self._bus.recover()
            return False
        return bool(self.dirty)

    def flush(self) -> None:
        self.poll(0, True)

    def _send(self, at_once: bool) -> None:
        """Sends what has changed. If nothing has, it sends again a page that a power loss may have erased."""
        position, write, address, dirty = self._position, self._bus.i2c.writeto, self._address, self.dirty
        pending = dirty or self._stale
        for page in range(8):
            bit = 1 << page
            if not pending & bit:
                continue
            left, right = (self._lefts[page], self._rights[page]) if dirty else (0, WIDTH)
            column, data = self._margin + left, self._pages[page][left : right + 1]
            position[1], position[2], position[3] = 0xB0 + page, column & 15, 0x10 | column >> 4
            write(address, position)
            borrowed, data[0] = data[0], _DATA
            try:
                write(address, data)
            finally:
                data[0] = borrowed
            self.dirty &= ~bit
            if right - left == WIDTH:
                self._stale &= ~bit
            if not (at_once and dirty):
                return
