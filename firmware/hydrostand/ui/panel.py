"""The front panel: display, buttons and language. Titles and keys are given by the names of their texts."""

from hydrostand import const
from hydrostand.drivers.bus import Bus
from hydrostand.drivers.oled import Oled
from hydrostand.ui.buttons import Buttons
from hydrostand.ui.canvas import ROWS, Canvas
from hydrostand.ui.language import Texts, wrapped

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    from hydrostand.clock import Clock

_DISPLAY_BUS = const(1)


class Panel:
    def __init__(self, machine: "Any", clock: "Clock", wiring: "dict[str, Any]") -> None:
        pins, self.clock = wiring["pins"], clock
        self.oled = Oled(
            Bus(machine, clock.time, _DISPLAY_BUS, pins["display_scl"], pins["display_sda"]),
            wiring["display"],
        )
        self.canvas = Canvas(self.oled)
        self.buttons = Buttons(machine, pins)
        self.text = Texts(wiring["language"])
        self.keys: tuple[str, ...] = ()

    def speak(self, language: str) -> None:
        if language != self.text.language:
            self.text.file.close()
            self.text, self.keys = Texts(language), ()

    def offer(self, keys: tuple[str, ...]) -> None:
        if keys != self.keys:
            self.keys = keys
            self.canvas.keys([key and self.text(key) for key in keys])

    def show(self, title: str, rows: "Sequence[Any]", keys: tuple[str, ...], corner: str = "") -> None:
        """Here the title and the rows are the words themselves."""
        self.canvas.title(title, corner)
        if len(rows) > ROWS:
            print("#clipped", rows[ROWS])
        for number in range(ROWS):
            self.canvas.row(number, rows[number] if number < len(rows) else "")
        self.offer(keys)

    def message(self, title: str, text: str, keys: tuple[str, ...], *details: object) -> None:
        words = self.text(text)
        self.show(self.text(title), wrapped(words % details if details else words), keys)

    def flush(self) -> None:
        while self.oled.poll(self.clock.now()):
            pass
