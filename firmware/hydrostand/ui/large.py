"""What takes the first two rows whole: large type, and a plot."""

from hydrostand import const
from hydrostand.drivers.oled import WIDTH
from hydrostand.ui import font
from hydrostand.ui.canvas import ROW_Y, check, load_strip

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from hydrostand.ui.canvas import Canvas

_Y = const(16)
_SPACE = const(3)
_UNDERLINE = const(18)
_GLYPHS, _CELL = load_strip(font.strip_bytes(font.SMALL_COUNT, font.SMALL_SIZE), len(font.LARGE), font.LARGE_SIZE)


def _width(text: str) -> int:
    return font.LARGE_SIZE[0] * len(text.replace(" ", "")) + _SPACE * text.count(" ")


def room_beside(text: str) -> int:
    """In small characters."""
    return (WIDTH - _width(text)) // font.SMALL_SIZE[0]


def write(canvas: "Canvas", text: str, beside: "Sequence[str]", cursor: int = -1) -> None:
    """With a small text at the right of each row, and perhaps one character underlined."""
    frame, x, step = canvas.free_area(), 0, font.LARGE_SIZE[0]
    for place, character in enumerate(text):
        check(text, character in font.LARGE)
        _CELL.blit(_GLYPHS, -step * max(font.LARGE.find(character), 0), 0)
        frame.blit(_CELL, x, _Y)
        if place == cursor:
            frame.fill_rect(x, _Y + _UNDERLINE, step, 2, 1)
        x += _SPACE if character == " " else step
    for y, side in zip(ROW_Y, beside):
        check(text + side, len(side) <= room_beside(text))
        canvas.text(side, WIDTH - len(side) * font.SMALL_SIZE[0], y)


def plot(canvas: "Canvas", heights: bytes) -> None:
    """A height from 0 to 23 for each column."""
    frame, bottom = canvas.free_area(), ROW_Y[2] - 1
    for x in range(1, len(heights)):
        frame.line(x - 1, bottom - heights[x - 1], x, bottom - heights[x], 1)
