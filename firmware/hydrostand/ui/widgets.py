"""What screens are built from. Each is a generator that is sent a key or None on every pass of the loop."""

from hydrostand import const
from hydrostand.ui.buttons import BACK, DOWN, OK
from hydrostand.ui.canvas import COLUMNS, ROWS, shortened
from hydrostand.ui.language import wrapped

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Generator
    from typing import TypeVar

    from hydrostand.ui.panel import Panel

    T = TypeVar("T")
    Screen = Generator[None, int | None, T]


class Cancelled(Exception):
    """The user backed out."""


def unless_cancelled(screens: "Screen[object]") -> "Screen[None]":
    """Shows the screens. If the user backs out of them, the caller simply goes on."""
    try:
        yield from screens
    except Cancelled:
        pass


def pressed() -> "Screen[int]":
    """Waits for one of the screen's active keys."""
    while True:
        key = yield
        if key is not None:
            return key


def ask(panel: "Panel", title: str, text: str, keys: tuple[str, ...], *details: object) -> "Screen[int]":
    panel.message(title, text, keys, *details)
    return (yield from pressed())


def tell(panel: "Panel", title: str, text: str, *details: object) -> "Screen[None]":
    yield from ask(panel, title, text, ("", "", "", "ok"), *details)


def confirm(panel: "Panel", title: str, text: str, action: str, *details: object) -> "Screen[None]":
    if (yield from ask(panel, title, text, ("back", "", "", action), *details)) == BACK:
        raise Cancelled


def wants_to_discard(panel: "Panel") -> "Screen[bool]":
    return (yield from ask(panel, "discard_title", "discard", ("", "keep", "", "yes"))) == OK


def explain(panel: "Panel", flag: str, keys: tuple[str, ...] = ("", "", "", "ok"), corner: str = "") -> "Screen[int]":
    title, sentence = panel.text.flag(flag)
    room = COLUMNS - len(title) - 1
    corner = "" if corner == "!" and room < 1 else shortened(corner, max(room, COLUMNS // 2))
    panel.show(shortened(title, COLUMNS - len(corner) - bool(corner)), wrapped(sentence), keys, corner)
    return (yield from pressed())


def menu(
    panel: "Panel", title: str, items: list[str], chosen: int = 0, back: str = "back", note: str = ""
) -> "Screen[int]":
    """Returns the index of the chosen item. A menu of one or two items has room for a note below them."""
    while True:
        top = chosen - chosen % ROWS
        rows = [
            ("▶" if top + place == chosen else " ") + shortened(item, COLUMNS - 1)
            for place, item in enumerate(items[top : top + ROWS])
        ]
        rows += [note] if note else []
        corner = "%d/%d" % (chosen + 1, len(items))
        panel.show(shortened(title, COLUMNS - len(corner) - 1), rows, (back, "up", "down", "ok"), corner)
        key = yield from pressed()
        if key == BACK:
            raise Cancelled
        if key == OK:
            return chosen
        chosen = (chosen + (1 if key == DOWN else -1)) % len(items)
