"""Large type and plots, which fill the first two rows."""

from hydrostand import const
from hydrostand.drivers.oled import WIDTH
from hydrostand.ui import font
from hydrostand.ui.canvas import ROW_Y, Glyphs, check

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence

    from hydrostand.ui.canvas import Canvas

_Y = const(16)
_SPACE = const(3)
_UNDERLINE = const(18)
_STEP, _CELL = font.LARGE_SIZE[0], font.SMALL_SIZE[0]
_GLYPHS = Glyphs(font.strip_bytes(font.SMALL_COUNT, font.SMALL_SIZE), len(font.LARGE), font.LARGE_SIZE)


def _width(text: str) -> int:
    return _STEP * len(text.replace(" ", "")) + _SPACE * text.count(" ")


def room_beside(text: str) -> int:
    """How many small characters fit beside the large text."""
    return (WIDTH - _width(text)) // _CELL


def write(canvas: "Canvas", text: str, beside: "Sequence[str]", cursor: int = -1) -> None:
    """Writes large text, with a small text at the right of each row. The character at `cursor` is underlined."""
    frame, x = canvas.free_area(), 0
    for place, character in enumerate(text):
        index = font.LARGE.find(character)
        check(text, index >= 0)
        if character != " ":
            _GLYPHS.draw(frame, (max(index, 0),), x, _Y)
        if place == cursor:
            frame.fill_rect(x, _Y + _UNDERLINE, _STEP, 2, 1)
        x += _SPACE if character == " " else _STEP
    for y, side in zip(ROW_Y, beside):
        check(text, x + len(side) * _CELL <= WIDTH)
        canvas.text(side, WIDTH - len(side) * _CELL, y)


def plot(canvas: "Canvas", heights: bytes) -> None:
    """A height from 0 to 23 for each column."""
    frame, bottom = canvas.free_area(), ROW_Y[2] - 1
    for x in range(1, len(heights)):
        frame.line(x - 1, bottom - heights[x - 1], x, bottom - heights[x], 1)
