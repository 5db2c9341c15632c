"""Finds the second half of a double click, which would press a button on a screen that the user has not seen."""

from hydrostand_host.display_texts import display_texts
from hydrostand_host.sim.screen import as_read
from hydrostand_host.sim.virtual_stand import BUTTONS, VirtualStand

_DOUBLE_CLICK_MS = 400
_STEPS = ("up", "down", "left", "right", "plus", "minus")


class DoubleClicks:
    """People click an arrow or a sign quickly on purpose, so those clicks all count while the label stays the same."""

    def __init__(self, stand: VirtualStand) -> None:
        self._stand = stand
        self._steps = {as_read(display_texts(language)[key]) for language in ("en", "ru") for key in _STEPS}
        self._last = ("", "", 0.0)  # the button, its label and the time of the last click that counted

    def counts(self, button: str, clicked_ms: float) -> bool:
        """The time is the browser's, because requests may be delayed and the stand's clock may run fast."""
        label = self._stand.screen.keys[list(BUTTONS).index(button)]
        last_button, last_label, last_ms = self._last
        is_second = button == last_button and 0 <= clicked_ms - last_ms < _DOUBLE_CLICK_MS
        if is_second and not (label == last_label and label in self._steps):
            return False
        self._last = (button, label, clicked_ms)
        return True
