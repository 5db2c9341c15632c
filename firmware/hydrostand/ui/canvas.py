"""The screen's layout: a title, three rows, and what the four keys do. Only what changed is drawn and sent."""

import framebuf

from hydrostand.drivers.oled import WIDTH
from hydrostand.ui import font

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any, BinaryIO

    from hydrostand.drivers.oled import Oled

COLUMNS = 21
ROWS = 3
TITLE_Y = 0
ROW_Y = (14, 26, 38)
KEYS_Y = 52
LARGE_Y = 16
KEY_WIDTH = 32

_CELL, _LINE = font.SMALL_SIZE
_MONO = framebuf.MONO_VLSB


def shortened(text: str, room: int) -> str:
    """For names from the stand file. The firmware's own texts must fit."""
    return text if len(text) <= room else text[: room - 1] + "…"


class _Strip:
    def __init__(self, file: "BinaryIO", count: int, size: tuple[int, int]) -> None:
        data = bytearray(font.strip_bytes(count, size))
        file.readinto(data)  # type: ignore[attr-defined]
        self.glyphs = framebuf.FrameBuffer(data, count * size[0], size[1], _MONO)
        self.cell = framebuf.FrameBuffer(bytearray(font.strip_bytes(1, size)), size[0], size[1], _MONO)


class Canvas:
    def __init__(self, oled: "Oled", folder: str) -> None:
        self._oled, self._frame = oled, oled.frame
        with open(folder + "/font.bin", "rb") as file:
            self._small = _Strip(file, font.SMALL_COUNT, font.SMALL_SIZE)
            self._large = _Strip(file, len(font.LARGE), font.LARGE_SIZE)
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
                self._check(label, width < KEY_WIDTH)
                self._frame.fill_rect(x, KEYS_Y, KEY_WIDTH - 1, _LINE, 1)
                self._text(label, x + (KEY_WIDTH - width) // 2, KEYS_Y, self._inverse)

    def large(self, text: str, beside: "Sequence[str]" = (), cursor: int = -1) -> None:
        """Large text over the first two rows, with a small text at the right of each and one digit underlined."""
        self._rows[0] = self._rows[1] = None
        self._clear(ROW_Y[0], 2 * _LINE)
        strip, x = self._large, 0
        for place, character in enumerate(text):
            strip.cell.blit(strip.glyphs, -font.LARGE_SIZE[0] * max(font.LARGE.find(character), 0), 0)
            self._frame.blit(strip.cell, x, LARGE_Y)
            self._check(text, character in font.LARGE)
            if place == cursor:
                self._frame.fill_rect(x, LARGE_Y + 18, 10, 2, 1)
            x += large_width(character)
        self._check(text, x <= WIDTH)
        for number, side in enumerate(beside):
            self._check(side, x + len(side) * _CELL <= WIDTH)
            self._text(side, WIDTH - len(side) * _CELL, ROW_Y[number])

    def plot(self, heights: bytes) -> None:
        """A curve over the first two rows, a height from 0 to 23 for each column."""
        self._rows[0] = self._rows[1] = None
        self._clear(ROW_Y[0], 2 * _LINE)
        bottom = ROW_Y[2] - 1
        for x in range(1, len(heights)):
            self._frame.line(x - 1, bottom - heights[x - 1], x, bottom - heights[x], 1)

    def _clear(self, y: int, height: int) -> None:
        self._frame.fill_rect(0, y, WIDTH, height, 0)
        self._oled.dirty |= (2 << ((y + height - 1) >> 3)) - (1 << (y >> 3))

    def _pair(self, left: str, right: str, y: int) -> None:
        self._check(left, len(left) + len(right) + bool(left and right) <= COLUMNS)
        self._text(left, 0, y)
        if right:
            self._text(right, WIDTH - len(right) * _CELL, y)

    def _text(self, text: str, x: int, y: int, palette: "Any" = None) -> None:
        cell, glyphs, frame, index_of = self._small.cell, self._small.glyphs, self._frame, font.small_index
        for character in text:
            if character != " ":
                cell.blit(glyphs, -_CELL * index_of(character), 0)
                frame.blit(cell, x, y, -1, palette)
            x += _CELL

    @staticmethod
    def _check(text: str, fits: bool) -> None:
        if not fits:
            print("#clipped", text)


def large_width(text: str) -> int:
    """A large space is narrow."""
    return font.LARGE_SIZE[0] * len(text) - 7 * text.count(" ")
