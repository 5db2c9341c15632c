"""The front panel: display, buttons and language. Titles and keys are given by the names of their texts."""

from hydrostand import const
from hydrostand.drivers.bus import Bus
from hydrostand.drivers.oled import Oled
from hydrostand.ui.buttons import DOWN, HOME, UP, Buttons
from hydrostand.ui.canvas import COLUMNS, ROWS, Canvas
from hydrostand.ui.language import Texts, wrapped

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sequence

    from hydrostand.drivers.shapes import Clock, Machine
    from hydrostand.storage.shapes import PanelWiring
    from hydrostand.ui.canvas import Row

NO_KEYS = ("", "", "", "")

_DISPLAY_BUS = const(1)
_TIME_TO_SEE_MS = const(700)


class Panel:
    def __init__(self, machine: "Machine", clock: "Clock", wiring: "PanelWiring") -> None:
        pins, self.clock = wiring["pins"], clock
        self.bus = Bus(machine, clock.time, _DISPLAY_BUS, wiring)
        reset = machine.Pin(pins["display_reset"], machine.Pin.OUT, value=1) if "display_reset" in pins else None
        self.oled = Oled(self.bus, wiring["display"], reset, clock.time)
        # One character more than a row is enough to show that a name is cut.
        self._names_ru = {name: russian[: COLUMNS + 1] for name, russian in wiring.get("names_ru", {}).items()}
        self.canvas = Canvas(self.oled)
        self.buttons = Buttons(machine, clock, pins)
        self.text = Texts(wiring["language"])
        self.keys: tuple[str, ...] = ()
        self.paused = True  # True while the screen has no active keys
        self._open_at: int | None = None  # when the screen takes presses; None until all of it has been sent
        self._seen_up, self._seen_heading, self._stepped = "", "", False

    def speak(self, language: str) -> None:
        if language != self.text.language:
            self.text.speak(language)
            self.keys = ()

    def named(self, name: str) -> str:
        """An element's name in the current language."""
        return self._names_ru.get(name, name) if self.text.language == "ru" else name

    def offer(self, keys: tuple[str, ...]) -> None:
        if keys != self.keys:
            self.keys, self.paused, self._open_at = keys, not any(keys), None
            self.canvas.keys([key and self.text(key) for key in keys])

    def show(self, title: str, rows: "Sequence[Row]", keys: tuple[str, ...], corner: str = "") -> None:
        """Unlike in `message`, the title and the rows are the words to show, not the names of texts."""
        self.canvas.title(title, corner)
        if len(rows) > ROWS:
            print("#clipped", rows[ROWS])
        for number in range(ROWS):
            self.canvas.row(number, rows[number] if number < len(rows) else "")
        self.offer(keys)

    def message(self, title: str, text: str, keys: tuple[str, ...], *details: object) -> None:
        words = self.text(text)
        self.show(self.text(title), wrapped(words % details if details else words), keys)

    def pause(self, title: str, text: str = "") -> None:
        self.show(self.text(title), (text and self.text(text),), NO_KEYS)
        self._seen_up = ""
        self.flush()

    def has_key(self, now: int) -> bool:
        presses = self.buttons.presses
        return bool(presses) and self._open_at is not None and (now >= self._open_at or presses[0] == HOME)

    def key(self, now: int) -> "int | None":
        """The next press, if it is HOME or a key that this screen uses. Otherwise None."""
        if not self.has_key(now):
            return None
        key = self.buttons.presses.pop(0)
        if key != HOME and not self.keys[key]:
            return None
        self._open_at, self._stepped = None, key in (UP, DOWN)
        return key

    def send(self, now: int, at_once: bool = False) -> bool:
        """Sends one page to the display, or all with `at_once`. Returns True while there is more to send."""
        if self.oled.poll(now, at_once):
            return True
        if self._open_at is None and not self.paused:
            # A press made before this screen appeared is delayed, so that the user has time to see the screen. Moving
            # within a menu, a keypad or a set of pages does not count as a new screen.
            is_new = not self.keys[UP] or self.keys[UP] != self._seen_up
            is_new = is_new or not (self._stepped or self.canvas.heading == self._seen_heading)
            self._seen_up, self._seen_heading, self._stepped = self.keys[UP], self.canvas.heading, False
            self._open_at = self.clock.now() + _TIME_TO_SEE_MS if is_new and self.buttons.presses else 0
        return False

    def flush(self) -> None:
        self.send(self.clock.now(), True)
