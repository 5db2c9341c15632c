"""Points with their U over a dotted band, in the first two rows."""

from hydrostand import const
from hydrostand.drivers.oled import WIDTH
from hydrostand.ui import font
from hydrostand.ui.canvas import ROW_Y

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence

    from hydrostand.ui.canvas import Canvas

_WIDTH = const(76)
_MARGIN = const(8)
_TOP = const(14)
_BOTTOM = const(36)
# The numbers for each point: its column, then the rows of its bar's top, itself, its bar's bottom and the band's edges.
_NUMBERS_PER_POINT = const(6)
_DOTS_APART = const(4)


def laid_out(points: "list[tuple[int, int, int, int, int]]") -> bytes:
    """Each point is its x, its value, its U, and the band's middle and half-width. The last two are 0 for no band."""
    points.sort()
    heights = [(y + bar, y, y - bar, book + half, book - half) for _, y, bar, book, half in points]
    shown = [height for point in heights for height in point[: 5 if any(point[3:]) else 3]]
    low, span, left, right = min(shown), max(shown) - min(shown) or 1, points[0][0], points[-1][0]
    places = bytearray()
    for number, (point, its_heights) in enumerate(zip(points, heights)):
        along, whole = (point[0] - left, right - left) if right > left else (number + 1, len(points) + 1)
        places.append(_MARGIN + along * (_WIDTH - 2 * _MARGIN) // whole)
        rows = [_BOTTOM - 1 - (height - low) * (_BOTTOM - 1 - _TOP) // span for height in its_heights]
        places.extend(bytes(rows if any(its_heights[3:]) else rows[:3] + [0, 0]))
    return bytes(places)


def draw(canvas: "Canvas", places: bytes, beside: "Sequence[str]") -> None:
    frame = canvas.free_area()
    frame.vline(0, _TOP, _BOTTOM - _TOP + 1, 1)
    frame.hline(0, _BOTTOM + 1, _WIDTH, 1)
    points = [places[at : at + _NUMBERS_PER_POINT] for at in range(0, len(places), _NUMBERS_PER_POINT)]
    edges = [(x, top, foot) for x, _, _, _, top, foot in points if top]
    if edges:
        x, (left, left_top, left_foot) = 2, (0,) + edges[0][1:]
        for right, top, foot in edges + [(_WIDTH,) + edges[-1][1:]]:
            while x < right:
                upper = left_top + (top - left_top) * (x - left) // (right - left)
                lower = left_foot + (foot - left_foot) * (x - left) // (right - left)
                frame.hline(x, upper, 2, 1)
                frame.hline(x, lower, 2, 1)
                for y in range(upper + 3 - upper % 3, lower, 3):
                    frame.pixel(x, y, 1)
                x += _DOTS_APART
            left, left_top, left_foot = right, top, foot
    for x, top, y, foot, _, _ in points:
        frame.fill_rect(x - 3, top, 7, foot - top + 1, 0)
        frame.vline(x, top, foot - top + 1, 1)
        frame.fill_rect(x - 1, y - 1, 3, 3, 1)
    for y, words in zip(ROW_Y, beside):
        canvas.text(words, WIDTH - len(words) * font.SMALL_SIZE[0], y)
