"""Someone who knows the stand only by its page."""

import time

from hydrostand_host.display_texts import display_texts
from hydrostand_host.sim.screen import Screen, as_read

PATIENCE_S = 60
_NO_DOUBLE_CLICK_S = 0.42

_CANVAS_COLUMNS = """canvas => {
  const { data } = canvas.getContext("2d").getImageData(0, 0, 128, 64);
  return Array.from({ length: 128 }, (_, x) =>
    Array.from({ length: 64 }, (_, y) => +(data[4 * ((63 - y) * 128 + x)] > 128)).join("")).join();
}"""


def eventually(condition, seconds=PATIENCE_S):
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            return False
        time.sleep(0.03)
    return True


class Visitor:
    def __init__(self, page, port):
        self.page, self.port, self.stand = page, port, port.stand
        self.words = display_texts(port.stand.file.stand.language)
        self._clicked_at = {}

    @property
    def screen(self):
        """As the canvas has it."""
        columns = self.page.eval_on_selector("#display", _CANVAS_COLUMNS)
        return Screen(tuple(int(column, 2) for column in columns.split(",")))

    def canvas_is_the_oled(self):
        with self.port.lock:
            columns = self.stand.hardware.oled.columns()
        return any(columns) and self.screen.columns == columns

    def sees(self, text, seconds=PATIENCE_S):
        return eventually(lambda: self.screen.shows(self.words.get(text, text)), seconds)

    def button(self, label):
        wanted, places = as_read(self.words[label]), []

        def is_offered():
            places.extend(place for place, key in enumerate(self.screen.keys) if key == wanted)
            return places

        assert eventually(is_offered), f"no {label} on {self.screen}"
        return self.page.locator("#buttons button").nth(places[0])

    def press(self, label):
        button = self.button(label)
        name = button.get_attribute("name")
        time.sleep(max(self._clicked_at.get(name, 0) + _NO_DOUBLE_CLICK_S - time.monotonic(), 0))
        button.click()
        self._clicked_at[name] = time.monotonic()

    def is_down(self, button):
        """Whether its contact is closed on the board."""
        with self.port.lock:
            return not self.stand.hardware.pins.levels >> self.stand.file.pins[f"button_{button}"] & 1
