"""A person at the virtual stand, who knows it only by its screen and buttons, and is as exact as a person is."""

from collections.abc import Callable
from typing import Any

from hydrostand_host.display_texts import display_texts
from hydrostand_host.errors import Failure
from hydrostand_host.names import russian_names
from hydrostand_host.sim.clock import SECOND
from hydrostand_host.sim.screen import Screen, as_read
from hydrostand_host.sim.virtual_stand import BUTTONS, VirtualStand
from hydrostand_host.sim.water.plant import TICK_US

_GLANCE_S = 0.25
_SETTLE_S = 4
_LONGEST_TASK_S = 320
_MOST_REFUSALS = 6
_MOST_TRIES = 3


class StandRefuses(Failure):
    """The display says why the lab cannot go on."""

    def __init__(self, screen: Screen) -> None:
        super().__init__(f"The stand refuses to go on. Its display says: “{screen.title}. {' '.join(screen.rows)}”")
        self.screen = screen

    def __reduce__(self) -> tuple[type["StandRefuses"], tuple[Screen]]:
        return StandRefuses, (self.screen,)


class Operator:
    """Screens and keys are named by the keys of their texts, so that one script serves both languages."""

    def __init__(self, stand: VirtualStand, language: str | None = None) -> None:
        self.stand, self.plant = stand, stand.plant
        self.language = language or stand.file.stand.language
        self.on_screen: Callable[[str, Screen], None] | None = None  # called with each screen that is waited for
        self.group = 1  # keyed in where the stand asks
        self.truths: list[dict[str, Any]] = []
        self._rng, self._accuracy = stand.rng("operator"), stand.file.stand.accuracy
        self.started = (0.0, 0.0)  # the time and the volume when Start was last pressed for a run
        self.filled_at = 0.0  # the mean flow over the last fill
        self.takes_photographs = True  # when the stand asks for one of the piezometers
        self.keying_s = 0.0  # how long the heads of the last run took to key in
        self.refusals: list[str] = []  # of zeros, gains and fills, each of which was then tried again
        self.warnings: list[Screen] = []  # each warning that has followed a run
        self._tank_error = 1 + self.slip(self._accuracy.tank_pct) / 100

    def slip(self, limit: float) -> float:
        return self._rng.uniform(-limit, limit)

    def words(self, text: str) -> str:
        return display_texts(self.language)[text]

    def sees(self, text: str) -> bool:
        """A flag is known by its sentence, because the names of taps may stand between that and its title."""
        return self.stand.screen.shows(
            self.words(text).partition("|")[2] if text.startswith("f_") else self.words(text)
        )

    def note(self, name: str) -> Screen:
        """Waits for the display to finish its frame, and returns the screen."""
        self.stand.run(0.04)
        if self.on_screen:
            self.on_screen(name, self.stand.screen)
        return self.stand.screen

    def wait_for(self, text: str, seconds: float = 400) -> Screen:
        deadline = self.stand.seconds + seconds
        while not self.sees(text):
            if self.stand.seconds > deadline:
                raise Failure(f"The virtual stand never showed “{self.words(text)}”. It shows {self.stand.screen}.")
            self.stand.run(_GLANCE_S)
        return self.note(text)

    def is_refused(self, task: str, *unless: str) -> bool:
        """Waits for a refusal, which it acknowledges, or for one of the other texts."""
        for _ in range(round(_LONGEST_TASK_S / _GLANCE_S)):
            if shown := next(filter(self.sees, unless), None):
                self.note(shown)
                return False
            if self.stand.screen.title == as_read(self.words("refused")):
                self.refusals.append(task)
                screen = self.note("refused")
                if len(self.refusals) > _MOST_REFUSALS or self.refusals[-_MOST_TRIES:] == [task] * _MOST_TRIES:
                    raise StandRefuses(screen)
                self.press("ok")
                return True
            self.stand.run(_GLANCE_S)
        raise Failure(f"The virtual stand never showed “{self.words(unless[0])}”. It shows {self.stand.screen}.")

    def is_offered(self, label: str) -> bool:
        return as_read(self.words(label)) in self.stand.screen.keys

    def button_of(self, label: str) -> str:
        for _ in range(20):
            keys = self.stand.screen.keys
            if as_read(self.words(label)) in keys:
                return list(BUTTONS)[keys.index(as_read(self.words(label)))]
            self.stand.run(_GLANCE_S)
        raise Failure(f"The virtual stand offers no “{self.words(label)}”. It shows {self.stand.screen}.")

    def press(self, *labels: str) -> None:
        for label in labels:
            self.stand.press(self.button_of(label))

    def choose(self, item: str) -> None:
        """A menu's entry, by its text's key or as it is written."""
        names = russian_names(self.stand.file.stand) if self.language == "ru" else {}
        wanted = as_read(names.get(item) or display_texts(self.language).get(item, item))[:19]
        self.button_of("down")
        for _ in range(30):
            if any(
                row in (f"▶{wanted}", f"▶{wanted}…") or (len(wanted) == 19 and row.startswith(f"▶{wanted}"))
                for row in self.stand.screen.rows
            ):
                self.press("ok")
                return
            self.press("down")
        raise Failure(f"The virtual stand's menu has no “{wanted}”. It shows {self.stand.screen}.")

    def go_home(self) -> None:
        self.stand.press("back", held_s=2)

    def key_in(self, prompt: str, number: float) -> None:
        shown = self.wait_for(prompt, 5).large.replace(",", ".")
        wanted = f"{number:0{len(shown)}.{len(shown.partition('.')[2])}f}"
        if as_read(self.words("edit")) in self.stand.screen.keys:
            if wanted == shown:
                self.press("ok")
                return
            self.press("edit")
        for old, new in zip(shown.replace(".", ""), wanted.replace(".", ""), strict=True):
            steps = (int(new) - int(old)) % 10
            for _ in range(min(steps, 10 - steps)):
                self.stand.press("up" if steps <= 5 else "down")
            self.stand.press("ok")

    def set_throttle(self, throttle: float) -> None:
        self.plant.throttle = throttle
        self.stand.run(_SETTLE_S)

    def fill_tank(self, litres: float) -> bool:
        """From the prompt to start the stopwatch, to the volume keyed in. False if the fill was refused."""
        self.wait_for("tank_start", 5)
        stand, limit = self.stand, self._accuracy.stopwatch_s
        pressed_at, before = stand.seconds, self.volume()
        self.press("start")
        self.wait_for("tank_stop", 5)
        late_s = self.slip(limit) - self.slip(limit)
        while (left_s := (before + self.true_litres(litres) / 1000 - self.volume()) / self.plant.flow + late_s) > 0.1:
            stand.run(0.8 * left_s)
        stand.run(max(left_s, 0))
        self.filled_at = (self.volume() - before) / (stand.seconds - pressed_at)
        stand.press("ok")
        if self.is_refused("fill", "tank_volume"):
            return False
        self.key_in("tank_volume", litres)
        return True

    def volume(self) -> float:
        """All that has flowed until this instant, m³."""
        return self.plant.volume + self.plant.flow * (self.stand.clock.now % TICK_US) / SECOND

    def true_litres(self, litres: float) -> float:
        """What the measuring tank holds at that mark."""
        return litres * self._tank_error

    def record_truth(self, flow: float | None) -> None:
        def exact(value: float) -> dict[str, float]:
            return {"value": value, "U": 0.0}

        kinds = {element.name: element.kind for element in self.stand.file.stand.element}
        elements = [
            {"name": name, "kind": kinds[name], **{key: exact(value) for key, value in truth.items()}, "flags": []}
            for name, truth in self.plant.truth(flow).items()
        ]
        run = {"run": len(self.truths) + 1, "Q": flow and exact(flow), "T": exact(self.plant.celsius)}
        self.truths.append(run | {"flags": [], "elements": elements})
