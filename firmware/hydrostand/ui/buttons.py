"""Four buttons under the display. A key acts when it is pressed.

Holding the first key goes to the first menu. The two middle keys repeat while they are held.
"""

from hydrostand import const
from hydrostand.drivers.switch import Switch

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.drivers.shapes import Clock, Machine

BACK = 0
UP = 1
DOWN = 2
OK = 3
HOME = 4
ROLES = ("button_back", "button_up", "button_down", "button_ok")

_SETTLE_MS = const(20)
_LONG_MS = const(700)
_REPEAT_MS = const(200)
_MOST_WAITING = const(8)


class Buttons:
    def __init__(self, machine: "Machine", clock: "Clock", pins: dict[str, int]) -> None:
        self._clock = clock
        self.presses: list[int] = []  # not yet taken, the oldest first
        self._held: int | None = None
        self._again_at = 0
        self.switches = [self._switch(machine, pins[role], key) for key, role in enumerate(ROLES)]

    def _switch(self, machine: "Machine", number: int, key: int) -> Switch:
        def press() -> None:
            if len(self.presses) < _MOST_WAITING:
                self.presses.append(key)
            self._held, self._again_at = key, self._clock.now() + _LONG_MS

        pin = machine.Pin
        return Switch(pin(number, pin.IN, pin.PULL_UP), self._clock, _SETTLE_MS, press)

    def poll(self, now: int) -> None:
        for switch in self.switches:
            switch.poll(now)
        key = self._held
        if key is None:
            return
        if not self.switches[key].closed or key == OK:
            self._held = None
        elif now >= self._again_at:
            self._again_at = now + _REPEAT_MS
            if key == BACK:
                self.presses[:], self._held = [HOME], None
            elif not self.presses:
                self.presses.append(key)
