"""Four buttons under the display. A key acts as it goes down; holding the first goes home, the middle two repeat."""

from hydrostand import const
from hydrostand.drivers.switch import Switch

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

BACK = 0
UP = 1
DOWN = 2
OK = 3
HOME = 4
ROLES = ("button_back", "button_up", "button_down", "button_ok")

_SETTLE_MS = const(20)
_LONG_MS = const(700)
_REPEAT_MS = const(200)


class Buttons:
    def __init__(self, machine: "Any", pins: dict[str, int]) -> None:
        pin = machine.Pin
        self.switches = [Switch(pin(pins[role], pin.IN, pin.PULL_UP), _SETTLE_MS) for role in ROLES]
        self._waiting = 0  # a bit for each press not yet handed on
        self._held = -1
        self._again_at = 0

    def poll(self, now: int) -> "int | None":
        bit = 1
        for switch in self.switches:
            if switch.poll(now):
                self._waiting |= bit
            bit <<= 1
        if self._waiting:
            key = 0
            while not self._waiting >> key & 1:
                key += 1
            self._waiting ^= 1 << key
            self._held, self._again_at = key, now + _LONG_MS
            return key
        key = self._held
        if key < 0:
            return None
        if not self.switches[key].closed or key == OK:
            self._held = -1
        elif now >= self._again_at:
            self._again_at = now + _REPEAT_MS
            if key != BACK:
                return key
            self._held = -1
            return HOME
        return None
