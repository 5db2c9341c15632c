"""The virtual clock, in microseconds, and what is to happen on it."""

import heapq
import itertools
from collections.abc import Callable

NEVER = 1 << 62
SECOND = 1_000_000


class Clock:
    def __init__(self) -> None:
        self.now = 0
        self.next_event = NEVER
        self._events: list[tuple[int, int, Callable[[], None]]] = []
        self._order = itertools.count()

    def at(self, time: int, action: Callable[[], None]) -> None:
        heapq.heappush(self._events, (time, next(self._order), action))
        self.next_event = self._events[0][0]

    def after(self, seconds: float, action: Callable[[], None]) -> None:
        self.at(self.now + round(seconds * SECOND), action)

    def advance(self, time: int) -> None:
        while self.next_event <= time:
            due, _, action = heapq.heappop(self._events)
            self.next_event = self._events[0][0] if self._events else NEVER
            self.now = max(self.now, due)
            action()
        if time > self.now:
            self.now = time
