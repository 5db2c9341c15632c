"""Keying a number in on four buttons."""

from hydrostand import const
from hydrostand.ui import large
from hydrostand.ui.buttons import BACK, OK, UP
from hydrostand.ui.canvas import COLUMNS, shortened
from hydrostand.ui.widgets import Cancelled, pressed, wants_to_discard

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.ui.panel import Panel
    from hydrostand.ui.widgets import Screen

_DIGITS = const("0123456789")


def key_in(
    panel: "Panel",
    title: str,
    prompt: str,
    unit: str,
    value: int,
    digits: int,
    places: int,
    ask_on_back: bool = True,
) -> "Screen[int]":
    """Asks for a number in units of 10**-places, one digit at a time. One press accepts the default `value`.

    With `ask_on_back`, Back first warns that what was just measured will be lost.
    """
    field = Field(list(str(10**digits + value)[1:]), places, -1 if value else 0)
    while not (yield from field.edit(panel, (title, ""), prompt, unit)):
        if not ask_on_back or (yield from wants_to_discard(panel)):
            raise Cancelled
    return field.value()


class Field:
    """While the cursor is -1, OK accepts the whole number. If it is signed, the first digit can also be a minus."""

    def __init__(self, digits: list[str], places: int, cursor: int, is_signed: bool = False) -> None:
        self._digits, self._whole, self._cursor, self._is_signed = digits, len(digits) - places, cursor, is_signed

    def value(self) -> int:
        return int("".join(self._digits))

    def edit(self, panel: "Panel", heading: tuple[str, str], prompt: str, unit: str) -> "Screen[bool]":
        """`heading` is the title and its corner. Returns False if the student goes back from the first digit."""
        title, corner = heading
        while True:
            panel.canvas.title(shortened(title, COLUMNS - len(corner) - bool(corner)), corner)
            panel.canvas.row(2, panel.text(prompt))
            self._draw(panel, unit)
            key, cursor = (yield from pressed()), self._cursor
            if (key == OK and cursor in (-1, len(self._digits) - 1)) or (key == BACK and cursor <= 0):
                return key == OK
            if key in (BACK, OK) or cursor < 0:
                self._cursor += -1 if key == BACK else 1
            else:
                wheel = _DIGITS + "-" * (self._is_signed and not cursor)
                turned = wheel.find(self._digits[cursor]) + (1 if key == UP else -1)
                self._digits[cursor] = wheel[turned % len(wheel)]

    def _draw(self, panel: "Panel", unit: str) -> None:
        text, whole, cursor = "".join(self._digits), self._whole, self._cursor
        shown = text[:whole] + panel.text.point * (whole < len(text)) + text[whole:]
        large.write(panel.canvas, shown, ("", unit and panel.text(unit)), cursor + (cursor >= whole))
        if cursor < 0:
            panel.offer(("back", "edit", "", "ok"))
        else:
            panel.offer(("left" if cursor else "back", "plus", "minus", "ok" if cursor == len(text) - 1 else "right"))
