"""Puts the display into another language, on its own buttons."""

from collections.abc import Iterator

from hydrostand_host.display_texts import display_texts
from hydrostand_host.sim.screen import as_read
from hydrostand_host.sim.virtual_stand import VirtualStand

_GLANCE_S = 0.3
_HOME_S = 1.0
_PRESS_S = 0.06
_MOST_STEPS = 10  # more than the first menu has entries


class Translator:
    """The language is chosen in the first menu. A measurement is never left for that: it waits until one is there."""

    def __init__(self, stand: VirtualStand) -> None:
        self._stand = stand
        self._steps: Iterator[float] | None = None

    def ask_for(self, language: str) -> None:
        was_idle, self._steps = self._steps is None, self._work(language)
        if was_idle:
            self._step()

    def _step(self) -> None:
        pause = next(self._steps, None) if self._steps else None
        if pause is None:
            self._steps = None
        else:
            self._stand.clock.after(pause, self._step)

    def _press(self, button: str, held_s: float = _PRESS_S) -> float:
        self._stand.hold(button, True)
        self._stand.hold(button, False, held_s)
        return held_s + _GLANCE_S

    def _is_at_first_menu(self) -> bool:
        return self._stand.screen.keys == ["", "▲", "▼", "OK"]

    def _may_leave(self) -> bool:
        """Not from a screen that has something to stop, a reading to key in, or no keys."""
        screen = self._stand.screen
        stops = {as_read(display_texts(each)[key]) for each in ("en", "ru") for key in ("stop", "edit", "arm", "plus")}
        return any(screen.keys) and not stops & set(screen.keys)

    def _work(self, language: str) -> Iterator[float]:
        entries = {each: as_read(display_texts(each)["other_language"]) for each in ("en", "ru")}
        if not self._is_at_first_menu() and self._may_leave():
            yield self._press("back", _HOME_S)
        while not self._is_at_first_menu():
            yield _GLANCE_S
        for _ in range(_MOST_STEPS):
            chosen = next((row[1:] for row in self._stand.screen.rows if row.startswith("▶")), "")
            if not self._is_at_first_menu():
                return
            if chosen in entries.values():
                # The entry offers the other language. Both presses leave the cursor on the first entry.
                yield self._press("down" if chosen == entries[language] else "ok")
                return
            yield self._press("up")
