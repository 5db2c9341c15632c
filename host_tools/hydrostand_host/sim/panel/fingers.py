"""Turns a browser's button events, which may come bunched, late or never, into presses that a hand could make."""

from dataclasses import dataclass
from functools import partial

from hydrostand_host.sim.clock import SECOND
from hydrostand_host.sim.serial_port import SerialPort
from hydrostand_host.sim.virtual_stand import BUTTONS

_SHORTEST_US = 60_000  # of a press, and of the gap between two
# A button that the page stops vouching for comes up before the firmware would take it for a long press.
_LEASE_US = 600_000


@dataclass
class _Finger:
    changed_at: int = -_SHORTEST_US
    lease_ends: int | None = None  # None while it is up


class Fingers:
    """Hold the port's lock to use it."""

    def __init__(self, port: SerialPort) -> None:
        self._port, self._clock = port, port.stand.clock
        self._fingers = {button: _Finger() for button in BUTTONS}
        self.speed = port.speed

    @property
    def held(self) -> list[str]:
        return [button for button, finger in self._fingers.items() if finger.lease_ends is not None]

    def set_speed(self, speed: float) -> None:
        self.speed = speed
        self._pace()

    def press(self, button: str) -> None:
        if button not in self.held:
            self._move(button, down=True)
        self._renew(button)

    def keep(self, button: str) -> None:
        """Never a new press, however late it comes."""
        if button in self.held:
            self._renew(button)

    def release(self, button: str) -> None:
        if button in self.held:
            self._fingers[button].lease_ends = None
            self._move(button, down=False)
            self._pace()

    def _move(self, button: str, down: bool) -> None:
        finger, now = self._fingers[button], self._clock.now
        # Never ahead of another button's move that is still waiting, or a quick typist's keys would swap.
        latest = max(other.changed_at for other in self._fingers.values())
        finger.changed_at = max(now, latest, finger.changed_at + _SHORTEST_US)
        self._port.stand.hold(button, down, (finger.changed_at - now) / SECOND)

    def _renew(self, button: str) -> None:
        finger = self._fingers[button]
        finger.lease_ends = max(self._clock.now, finger.changed_at) + _LEASE_US
        self._clock.at(finger.lease_ends, partial(self._expire, button, finger.lease_ends))
        self._pace()

    def _expire(self, button: str, lease_ends: int) -> None:
        if self._fingers[button].lease_ends == lease_ends:
            self.release(button)

    def _pace(self) -> None:
        # At ten times the speed an ordinary click would be a long press.
        self._port.speed = 1 if self.held else self.speed
