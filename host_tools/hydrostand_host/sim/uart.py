"""One direction of the serial line: bytes arrive when the baud rate says."""

from hydrostand_host.sim.clock import SECOND, Clock

BAUD = 115_200
FIFO = 128

_BITS_PER_BYTE = 10
_MOST_KEPT = 1 << 20  # bytes that are kept while nobody reads the line


class Line:
    def __init__(self, clock: Clock) -> None:
        self._clock = clock
        self.baud: int | None = BAUD  # None is instant
        self._bytes = bytearray()
        self._done_at = 0.0

    @property
    def _byte_us(self) -> float:
        return SECOND * _BITS_PER_BYTE / self.baud if self.baud else 0

    def put(self, data: bytes) -> None:
        self._bytes += data
        del self._bytes[:-_MOST_KEPT]
        self._done_at = max(self._done_at, self._clock.now) + len(data) * self._byte_us

    def writable_at(self) -> int:
        """A writer blocks until what it wrote fits the FIFO."""
        return int(self._done_at - FIFO * self._byte_us)

    def take(self) -> bytes:
        on_the_wire = max(self._done_at - self._clock.now, 0) / self._byte_us if self.baud else 0
        count = max(len(self._bytes) - int(-(-on_the_wire // 1)), 0)
        arrived = bytes(self._bytes[:count])
        del self._bytes[:count]
        return arrived
