"""The levels on the ESP32's pins, and contacts that bounce."""

import random
from functools import partial

from hydrostand_host.sim.clock import Clock
from hydrostand_host.sim.on_board.wire import MOST_EDGES

_BOUNCE_US = (1000, 5000)


class Pins:
    def __init__(self, clock: Clock, rng: random.Random) -> None:
        self._clock, self._rng = clock, rng
        self.levels = 0  # a bit for each pin
        self.edges: list[int] = []  # the pin of each interrupt that waits for its handler
        self.moving_until = 0
        self._pulled_up = self._grounded = 0

    def _update(self) -> None:
        self.levels = self._pulled_up & ~self._grounded

    def pull_up(self, pin: int) -> None:
        self._pulled_up |= 1 << pin
        self._update()

    def ground(self, pin: int, grounded: bool) -> None:
        self._grounded = self._grounded & ~(1 << pin) | grounded << pin
        self._update()

    def move(self, pin: int, grounded: bool) -> None:
        before = self.levels
        self.ground(pin, grounded)
        if before != self.levels and len(self.edges) < MOST_EDGES:
            self.edges.append(pin)

    def spike(self, pin: int, at: int) -> None:
        """A microsecond at the other level, as when mains is switched nearby. Both its edges interrupt."""

        def strike() -> None:
            grounded = bool(self._grounded >> pin & 1)
            self.move(pin, not grounded)
            self.move(pin, grounded)  # back again before the program can read the pin twice

        self.moving_until = max(self.moving_until, at)
        self._clock.at(at, strike)

    def switch(self, pin: int, closed: bool, at: int) -> None:
        """Close or open a contact to ground, which bounces for 1 to 5 ms."""
        length = self._rng.randint(*_BOUNCE_US)
        edges = [0, *sorted(self._rng.sample(range(1, length), 3)), length]
        self.moving_until = max(self.moving_until, at + length)
        for number, offset in enumerate(edges):
            self._clock.at(at + offset, partial(self.move, pin, closed == (number % 2 == 0)))
