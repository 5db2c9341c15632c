"""The screen's layout: a title, three rows, and what the four keys do. Only what changed is drawn and sent."""

import framebuf

from hydrostand import const
from hydrostand.drivers.oled import WIDTH
from hydrostand.ui import font

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence

    from hydrostand.drivers.oled import Oled

    Frame = framebuf.FrameBuffer
    Row = str | tuple[str, str] | int  # a text; a text and another at the right edge; or a progress bar's percent

FOLDER = "/hydrostand/ui"
COLUMNS = 21
ROWS = 3
TITLE_Y = 0
ROW_Y = (14, 26, 38)
KEYS_Y = 52
KEY_WIDTH = 32

_CELL, _LINE = font.SMALL_SIZE
_MONO = framebuf.MONO_VLSB
_SPACE = const(32)
_BLANK = const(("", ""))
_DRAWING = const(-1)  # marks a row that holds a drawing


def shortened(text: str, room: int) -> str:
    """Cuts a name from the stand file to fit. The firmware's own texts must fit without this."""
    return text if len(text) <= room else text[: room - 1] + "…"


class Glyphs:
    """One font's strip. `first` is the code of its first glyph."""

    def __init__(self, offset: int, count: int, size: tuple[int, int], first: int = 0) -> None:
        (self._width, height), self._first = size, first
        self._strip = memoryview(bytearray(font.strip_bytes(count, size)))
        with open(FOLDER + "/font.bin", "rb") as file:
            file.seek(offset)
            file.readinto(self._strip)
        self._source = [self._strip, self._width, height, _MONO, count * self._width]

    def draw(self, frame: "Frame", codes: "Iterable[int]", x: int, y: int, palette: "Frame | None" = None) -> None:
        """Draws on a dark background, or on a lit one if `palette` is the inverse palette."""
        source, strip, width, blit, ground = self._source, self._strip, self._width, frame.blit, palette is not None
        first = self._first
        for code in codes:
            if code != _SPACE:
                source[0] = strip[width * (code - first) :]
                blit(source, x, y, ground, palette)  # type: ignore[arg-type]  # the stubs lack both forms
            x += width


def check(text: str, fits: bool) -> None:
    if not fits:
        print("#clipped", text)


class Canvas:
    def __init__(self, oled: "Oled") -> None:
        self._oled, self._frame = oled, oled.frame
        self._glyphs = Glyphs(0, font.SMALL_COUNT, font.SMALL_SIZE, font.FIRST_CODE)
        self._inverse = framebuf.FrameBuffer(bytearray((1, 0)), 2, 1, _MONO)
        self._labels = [""] * 4
        self.heading = ""
        self._shown: dict[int, tuple[str, str] | int] = dict.fromkeys((TITLE_Y,) + ROW_Y, _BLANK)
        self._frame.hline(0, _LINE, WIDTH, 1)

    def title(self, text: str, corner: str = "") -> None:
        self.heading = text
        self._line(TITLE_Y, (text, corner))

    def row(self, number: int, content: "Row") -> None:
        self._line(ROW_Y[number], (content, "") if isinstance(content, str) else content)

    def _line(self, y: int, content: "tuple[str, str] | int") -> None:
        shown = self._shown[y]
        if content == shown:
            return
        self._shown[y] = content
        if isinstance(content, int):
            self._clear(0, y, WIDTH)
            self._frame.rect(0, y + 2, WIDTH, 8, 1)
            self._frame.fill_rect(2, y + 4, (WIDTH - 4) * min(content, 100) // 100, 4, 1)
            return
        if isinstance(shown, int):
            self._clear(0, y, WIDTH)
            shown = _BLANK
        (old_left, old_right), (left, right) = shown, content
        check(left, len(left) + len(right) + bool(left and right) <= COLUMNS)
        is_new = left != old_left
        if is_new:
            if len(left) == len(old_left) and left[1:] == old_left[1:]:  # a menu's cursor
                left, old_left = left[:1], old_left[:1]
            self._clear(0, y, max(len(left), len(old_left)) * _CELL)
        if right != old_right:
            width = max(len(right), len(old_right)) * _CELL
            self._clear(WIDTH - width, y, width)
            self.text(right, WIDTH - len(right) * _CELL, y)
        if is_new:
            self.text(left, 0, y)

    def keys(self, labels: "Sequence[str]") -> None:
        for place, label in enumerate(labels):
            if label != self._labels[place]:
                self._labels[place], x, width = label, place * KEY_WIDTH, len(label) * _CELL
                check(label, width < KEY_WIDTH)
                self._frame.fill_rect(x, KEYS_Y, KEY_WIDTH - 1, _LINE, bool(label))
                self._oled.changed(x, KEYS_Y, KEY_WIDTH, _LINE)
                self.text(label, x + (KEY_WIDTH - width) // 2, KEYS_Y, self._inverse)

    def free_area(self, rows: int = 2) -> "Frame":
        """Clears the first rows for the caller to draw on."""
        for y in ROW_Y[:rows]:
            self._shown[y] = _DRAWING
            self._clear(0, y, WIDTH)
        return self._frame

    def _clear(self, x: int, y: int, width: int) -> None:
        if width > WIDTH:
            x, width = 0, WIDTH
        self._frame.fill_rect(x, y, width, _LINE, 0)
        self._oled.changed(x, y, width, _LINE)

    def text(self, text: str, x: int, y: int, palette: "Frame | None" = None) -> None:
        if text:
            self._glyphs.draw(self._frame, font.small_codes(text), x, y, palette)
