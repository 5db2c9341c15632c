"""Glass tubes side by side."""

from hydrostand import const
from hydrostand.drivers.oled import WIDTH
from hydrostand.ui.canvas import ROW_Y, ROWS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.ui.canvas import Canvas

_HEIGHT = const(32)
_MARGIN = const(3)  # pixels of water in the lowest tube, and of air in the highest
_WIDEST = const(16)


def draw(canvas: "Canvas", levels: "list[int | None]", low: int, high: int, chosen: int) -> None:
    """A tube with no level is empty. The chosen one is underlined."""
    frame, top, pitch = canvas.free_area(ROWS), ROW_Y[0], min(WIDTH // len(levels), _WIDEST)
    width, x = pitch * 2 // 3, (WIDTH - pitch * len(levels)) // 2
    frame.fill_rect(x + chosen * pitch, top + _HEIGHT + 2, width, 2, 1)
    for level in levels:
        water = 1 if level is None else _MARGIN + (level - low) * (_HEIGHT - 2 * _MARGIN) // (high - low)
        frame.fill_rect(x, top, width, _HEIGHT, 1)
        frame.fill_rect(x + 1, top, width - 2, _HEIGHT - water, 0)
        x += pitch
