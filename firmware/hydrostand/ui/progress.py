"""Screens that keep changing while they wait."""

from hydrostand import const
from hydrostand.ui.widgets import Cancelled

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Generator

    from hydrostand.ui.panel import Panel
    from hydrostand.ui.widgets import Screen, T

_REFRESH_MS = const(500)


def refreshed(
    panel: "Panel", draw: "Callable[[], None]", step: "Callable[[], bool] | None" = None
) -> "Screen[int | None]":
    """Keeps drawing until an active key is pressed, or until `step` returns True. `step` is called on every pass."""
    due = 0
    while True:
        now = panel.clock.now()
        if now >= due:
            due = now + _REFRESH_MS
            draw()
        elif step and step():
            return None
        key = yield
        if key is not None:
            return key


def working(panel: "Panel", work: "Generator[None, object, T]", draw: "Callable[[], None]") -> "Screen[T]":
    """Runs `work` to its end and returns its result. Any active key cancels it."""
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
