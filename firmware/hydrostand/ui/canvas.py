"""The screen's layout: a title, three rows, and what the four keys do. Only what changed is drawn and sent."""

import framebuf

from hydrostand.drivers.oled import WIDTH
from hydrostand.ui import font

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from hydrostand.drivers.oled import Oled

FOLDER = "/hydrostand/ui"
COLUMNS = 21
ROWS = 3
TITLE_Y = 0
ROW_Y = (14, 26, 38)
KEYS_Y = 52
KEY_WIDTH = 32

_CELL, _LINE = font.SMALL_SIZE
_MONO = framebuf.MONO_VLSB


def shortened(text: str, room: int) -> str:
    """For names from the stand file. The firmware's own texts must fit."""
    return text if len(text) <= room else text[: room - 1] + "…"


def load_strip(offset: int, count: int, size: tuple[int, int]) -> "tuple[Any, Any]":
    """A font's glyphs, and a cell to pick one out with."""
    data = bytearray(font.strip_bytes(count, size))
    with open(FOLDER + "/font.bin", "rb") as file:
        file.seek(offset)
        file.readinto(data)
    cell = framebuf.FrameBuffer(bytearray(font.strip_bytes(1, size)), size[0], size[1], _MONO)
    return framebuf.FrameBuffer(data, count * size[0], size[1], _MONO), cell


def check(text: str, fits: bool) -> None:
    if not fits:
        print("#clipped", text)


class Canvas:
    def __init__(self, oled: "Oled") -> None:
        self._oled, self._frame = oled, oled.frame
        self._glyphs, self._cell = load_strip(0, font.SMALL_COUNT, font.SMALL_SIZE)
        self._inverse = framebuf.FrameBuffer(bytearray((1, 0)), 2, 1, _MONO)
        self._title: Any = None
        self._rows: list[Any] = [None] * ROWS

    def title(self, text: str, corner: str = "") -> None:
        if (text, corner) != self._title:
            self._title = (text, corner)
            self._clear(TITLE_Y, _LINE + 1)
            self._pair(text, corner, TITLE_Y)
            self._frame.hline(0, _LINE, WIDTH, 1)

    def row(self, number: int, content: "str | tuple[str, str] | int") -> None:
        """A text; a text and another at the right edge; or a progress bar's percent."""
        if content == self._rows[number]:
            return
        self._rows[number], y = content, ROW_Y[number]
        self._clear(y, _LINE)
        if isinstance(content, int):
            self._frame.rect(0, y + 2, WIDTH, 8, 1)
            self._frame.fill_rect(2, y + 4, (WIDTH - 4) * min(content, 100) // 100, 4, 1)
        elif isinstance(content, str):
            self._pair(content, "", y)
        else:
            self._pair(content[0], content[1], y)

    def keys(self, labels: "Sequence[str]") -> None:
        self._clear(KEYS_Y, _LINE)
        for place, label in enumerate(labels):
            if label:
                x, width = place * KEY_WIDTH, len(label) * _CELL
                check(label, width < KEY_WIDTH)
                self._frame.fill_rect(x, KEYS_Y, KEY_WIDTH - 1, _LINE, 1)
                self.text(label, x + (KEY_WIDTH - width) // 2, KEYS_Y, self._inverse)

    def free_area(self) -> "framebuf.FrameBuffer":
        """Clears the first two rows for the caller to draw on."""
        self._rows[0] = self._rows[1] = None
        self._clear(ROW_Y[0], 2 * _LINE)
        return self._frame

    def _clear(self, y: int, height: int) -> None:
        self._frame.fill_rect(0, y, WIDTH, height, 0)
        self._oled.dirty |= (2 << ((y + height - 1) >> 3)) - (1 << (y >> 3))

    def _pair(self, left: str, right: str, y: int) -> None:
        check(left, len(left) + len(right) + bool(left and right) <= COLUMNS)
        self.text(left, 0, y)
        if right:
            self.text(right, WIDTH - len(right) * _CELL, y)

    def text(self, text: str, x: int, y: int, palette: "Any" = None) -> None:
        cell, glyphs = self._cell, self._glyphs
        pick, place = cell.blit, self._frame.blit
        for index in font.small_indexes(text):
            if index:  # not a space
                pick(glyphs, -_CELL * index, 0)
                place(cell, x, y, -1, palette)
            x += _CELL
