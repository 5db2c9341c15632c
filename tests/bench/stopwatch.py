"""Times what a person at the stand waits for, from the display's pixels alone."""

from collections import defaultdict

from hydrostand_host.display_texts import display_texts

PRESS, RESULT, PAUSE, WORDLESS = "press", "result", "pause", "wordless"
_WAITING_WORDS = [display_texts("en")[key] for key in ("one_moment", "computing", "saving")]
_QUIET_S = 0.06  # a frame is whole when no page has changed for this long
_KEYS_PAGE = 7


class Stopwatch:
    """A press lasts from the contact's closing to the last page of the first frame that answers it.

    A pause lasts from the press or the frame that takes the keys away, to the last page of the frame that offers some.
    """

    def __init__(self, stand):
        self.stand, self.missed, self._changes = stand, [], []
        self.times = defaultdict(list)  # seconds, and the screen
        self._pressed = self._paused = None
        self._presses, self._has_word = 0, False
        stand.hardware.oled.on_change = self._changed
        stand.press = self.press

    def _changed(self, page):
        now = self.stand.seconds
        self._changes.append((now, page))
        if page != _KEYS_PAGE:
            return
        screen = self.stand.screen
        if not any(screen.keys):
            self._paused = self._pressed or (self._frame_began(), screen)
            self._has_word = any(map(screen.shows, _WAITING_WORDS))
        elif self._paused:
            (began, _), self._paused = self._paused, None
            is_result = screen.shows("Run %d saved") or "Drop" in screen.keys
            self.times[RESULT if is_result else PAUSE].append((now - began, screen))
            if not self._has_word:
                self.times[WORDLESS].append((now - began, screen))

    def _frame_began(self):
        began, first = self._changes[-1]
        for time, page in reversed(self._changes[:-1]):
            if page >= first or began - time > _QUIET_S:
                break
            began, first = time, page
        return began

    def press(self, button, held_s=0.05, then_s=None):
        stand, self._presses = self.stand, self._presses + 1
        stand.run(0.3 + stand.rng(self._presses).random() / 2)  # at any point of the loop's work
        before, pressed = stand.screen, stand.seconds
        self._pressed = (pressed, before)
        self._changes.clear()
        stand.hold(button, True)
        stand.hold(button, False, held_s)
        while not self._answered(before) and stand.seconds < pressed + 2:
            stand.run(0.002)
        if not self._answered(before):
            self.missed.append(before)
            return
        done, page = self._changes[-1]
        seen = len(self._changes)
        stand.run(_QUIET_S)
        for time, later in self._changes[seen:]:
            if later <= page:  # pages go out in order, so this is another frame
                break
            done, page = time, later
        self.times[PRESS].append((done - pressed, before))
        self._pressed = None
        while not any(stand.screen.keys):
            stand.run(0.01)

    def _answered(self, before):
        """Whether the screen has answered the press.

        A live screen changes by itself, so there only its keys are compared, and its title if that shows no clock.
        """
        if not self._changes:
            return False
        now = self.stand.screen
        if "Stop" in before.keys:
            return now.keys != before.keys
        if "Tank" in before.keys or before.shows("Set the flow"):
            return now.keys != before.keys or now.title != before.title
        return now.columns != before.columns
