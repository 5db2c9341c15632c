"""What screens are built from. Each is a generator that is sent a key or None on every pass of the loop."""

from hydrostand.ui.buttons import BACK, DOWN, OK, UP
from hydrostand.ui.canvas import COLUMNS, ROWS, shortened
from hydrostand.ui.language import wrapped

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Generator
    from typing import Any, TypeVar

    from hydrostand.ui.panel import Panel

    T = TypeVar("T")
    Screen = Generator[None, int | None, T]

NO_KEYS = ("", "", "", "")
REFRESH_MS = 500


class Cancelled(Exception):
    """The user backed out."""


def pressed(panel: "Panel") -> "Screen[int]":
    """Wait for one of the keys on offer."""
    while True:
        key = yield
        if key is not None and panel.keys[key]:
            return key


def ask(panel: "Panel", title: str, text: str, keys: tuple[str, ...], *details: object) -> "Screen[int]":
    panel.message(title, text, keys, *details)
    return (yield from pressed(panel))


def tell(panel: "Panel", title: str, text: str, *details: object) -> "Screen[None]":
    yield from ask(panel, title, text, ("", "", "", "ok"), *details)


def confirm(panel: "Panel", title: str, text: str, action: str, *details: object) -> "Screen[None]":
    if (yield from ask(panel, title, text, ("back", "", "", action), *details)) == BACK:
        raise Cancelled


def explain(panel: "Panel", flag: str, keys: tuple[str, ...] = ("", "", "", "ok")) -> "Screen[int]":
    title, sentence = panel.text.flag(flag)
    panel.show(title, wrapped(sentence), keys)
    return (yield from pressed(panel))


def pause(panel: "Panel", title: str, text: str = "") -> "Screen[None]":
    """Answer a press before slow work, such as loading code or writing to the flash."""
    panel.show(panel.text(title), (text and panel.text(text),), NO_KEYS)
    yield from drawn(panel)


def drawn(panel: "Panel") -> "Screen[None]":
    yield
    while panel.oled.dirty and panel.oled.present:
        yield


def menu(panel: "Panel", title: str, items: list[str], chosen: int = 0, back: str = "back") -> "Screen[int]":
    while True:
        top = chosen - chosen % ROWS
        rows = [
            ("▶" if top + place == chosen else " ") + shortened(item, COLUMNS - 1)
            for place, item in enumerate(items[top : top + ROWS])
        ]
        corner = "%d/%d" % (chosen + 1, len(items))
        panel.show(shortened(title, COLUMNS - len(corner) - 1), rows, (back, "up", "down", "ok"), corner)
        key = yield from pressed(panel)
        if key == BACK:
            raise Cancelled
        if key == OK:
            return chosen
        chosen = (chosen + (1 if key == DOWN else -1)) % len(items)


def refreshed(
    panel: "Panel", draw: "Callable[[], None]", step: "Callable[[], Any] | None" = None
) -> "Screen[int | None]":
    """Keep drawing until a key on offer is pressed, or until `step`, called on every pass, returns True."""
    due = 0
    while True:
        now = panel.clock.now()
        if now >= due:
            due = now + REFRESH_MS
            draw()
        elif step and step():
            return None
        key = yield
        if key is not None and panel.keys[key]:
            return key


def working(panel: "Panel", work: "Generator[None, object, T]", draw: "Callable[[], None]") -> "Screen[T]":
    """Run `work` to its end and return its result. Any key on offer cancels it."""
    outcome: list[T] = []

    def step() -> bool:
        try:
            next(work)
        except StopIteration as end:
            outcome.append(end.value)
        return bool(outcome)

    if (yield from refreshed(panel, draw, step)) is not None:
        raise Cancelled
    return outcome[0]


def key_in(panel: "Panel", title: str, prompt: str, unit: str, value: int, digits: int, places: int) -> "Screen[int]":
    """A number in units of 10**-places, a digit at a time. A value on offer is taken with one press."""
    cursor = -1 if value else 0
    panel.canvas.title(shortened(title, COLUMNS))
    panel.canvas.row(2, panel.text(prompt))
    while True:
        text = str(10**digits + value)[1:]
        whole = digits - places
        panel.canvas.large(
            text[:whole] + panel.text.point + text[whole:], ("", panel.text(unit)), cursor + (cursor >= whole)
        )
        if cursor < 0:
            panel.offer(("back", "edit", "", "ok"))
        else:
            panel.offer(("left" if cursor else "back", "plus", "minus", "ok" if cursor == digits - 1 else "right"))
        key = yield from pressed(panel)
        if key == OK and cursor in (-1, digits - 1):
            return value
        if key == BACK and cursor <= 0:
            raise Cancelled
        if key in (BACK, OK) or cursor < 0:
            cursor += -1 if key == BACK else 1
        else:
            weight = 10 ** (digits - 1 - cursor)
            digit = value // weight % 10
            value += ((digit + (1 if key == UP else -1)) % 10 - digit) * weight
