"""Reads every pressure chip in turn, and gives each sensor's mean twice a second."""

from array import array

from hydrostand import const
from hydrostand.drivers import IN_ALARM, SATURATED

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Sized

    from hydrostand.drivers.bus import Bus
    from hydrostand.drivers.shapes import Chip, Clock
    from hydrostand.drivers.tca9548a import Multiplexers

BATCH_MS = 500
# A batch that has no mean holds one of these, below any pressure.
NO_READING = -1_060_000_000
ALARM = -1_056_000_000
BELOW_RANGE = -1_053_000_000
OUT_OF_RANGE = -1_050_000_000  # This one is above the range. It is the highest of the four codes.

# Samples are taken in pairs this far apart, so that a ripple of 100 or 60 Hz cancels. The pairs come at random times,
# so that no other ripple can look like a steady pressure.
_SAMPLE_MS = const(25)
_DITHER_MS = const(10)
_RANGE_MARGIN = const(25)  # 4 % of the span, so that offset and noise at no pressure are not out of range
_STUCK_MS = const(20)  # a NACK takes microseconds; a transfer that took this long timed out
_FIRST_REST_MS = const(50)
_LONGEST_REST_MS = const(6400)


class Station:
    """A chip and its multiplexer channel.

    After each failure it is skipped for longer, so that it does not slow the other chips.
    """

    def __init__(self, chip: "Chip", mux: "int | None", channel: int) -> None:
        self.chip, self.mux, self.channel = chip, mux, channel
        self.rest_ms = self.back_at = 0


class Sampler:
    def __init__(
        self,
        clock: "Clock",
        bus: "Bus | None",
        muxes: "Multiplexers | None",
        stations: list[Station],
        scales: list[tuple[int, int, int, int]],
    ) -> None:
        """Each sensor's scale is its lowest and highest count, then the readings that they stand for."""
        self._clock, self._bus, self._muxes, self.stations, self._scales = clock, bus, muxes, stations, scales
        self._lowest = array("i", [low - (high - low) // _RANGE_MARGIN for low, high, _, _ in scales])
        self._highest = array("i", [high + (high - low) // _RANGE_MARGIN for low, high, _, _ in scales])
        self._sums, self._counts = [0] * len(scales), [0] * len(scales)
        self._faults = array("i", [0] * len(scales))  # one of the codes above, or 0
        self._steps = max([station.chip.steps for station in stations] + [1])
        self._random = 1
        self.swing = 0  # The mean step between pairs of samples in the last batch. Each batch uses the next sensor.
        self._swinging = self._swings = self._pairs = self._half = self._pair = 0
        self._wait_ms = max([station.chip.wait_ms for station in stations] + [0])
        self.means = array("i", [NO_READING] * len(scales))  # hundredths of a pascal
        self.batches = self.visits = self.recoveries = 0
        self._wanted_until = self._visit_due = self._batch_due = -1
        self._running = False

    def want(self, for_ms: int = 1000) -> None:
        """Keeps the sampling on for `for_ms` more. Sampling stops unless this is called again in time."""
        self._wanted_until = max(self._wanted_until, self._clock.now() + for_ms)
        if not self._running:
            self._running = True
            for station in self.stations:
                station.chip.reset()
                station.rest_ms = station.back_at = 0
            self.restart_batch()
            self.batches = 0

    def stop(self) -> None:
        """Call this before the loop is blocked. The empty batches would otherwise look like failed sensors."""
        self._running, self._wanted_until, self.batches = False, -1, 0

    def restart_batch(self) -> None:
        self._batch_due = self._clock.now() + BATCH_MS
        for index in range(len(self._scales)):
            self._sums[index] = self._counts[index] = self._faults[index] = 0

    def poll(self, now: int, presses: "Sized" = ()) -> None:
        """A round of the chips stops early if a button is pressed, which makes `presses` longer."""
        if not self._running:
            return
        if now >= self._batch_due:
            self._close_batch()
            self._running = now < self._wanted_until
        elif now >= self._visit_due:
            self.visit(now, presses)
            period = _SAMPLE_MS // self._steps
            if not self.visits % (2 * self._steps):
                self._random = (self._random * 75 + 74) % 65537
                period += self._random % _DITHER_MS
            self._visit_due = max(now + period, self._clock.now() + self._wait_ms)

    def idle_ms(self, most: int) -> int:
        """How long the loop may sleep."""
        return max(min(self._visit_due - self._clock.now(), most), 0) if self._running else most

    def visit(self, now: int, presses: "Sized" = ()) -> None:
        self.visits += 1
        sums, counts, muxes = self._sums, self._counts, self._muxes
        waiting = len(presses)
        for station in self.stations:
            if len(presses) > waiting:
                return
            if now < station.back_at:
                continue
            chip, began = station.chip, self._clock.now()
            try:
                if muxes and station.mux:
                    muxes.select(station.mux, station.channel)
                count = chip.step()
            except OSError:
                if self._handle_failure(station, began):
                    return
                continue
            index = chip.index
            if count >= 0 and self._lowest[index] <= count <= self._highest[index]:
                sums[index] += count
                counts[index] += 1
                station.rest_ms = 0
                if index == self._swinging:
                    self._note_swing(count)
            elif count > self._highest[index] or count == SATURATED:
                self._faults[index] = OUT_OF_RANGE
            elif count >= 0 or count == IN_ALARM:
                self._faults[index] = BELOW_RANGE if count >= 0 else ALARM

    def _note_swing(self, count: int) -> None:
        if (self.visits - 1) // self._steps % 2 == 0:
            self._half = count
        elif self._half:
            if self._pair:
                self._swings, self._pairs = self._swings + abs(self._half + count - self._pair), self._pairs + 1
            self._half, self._pair = 0, self._half + count

    def _handle_failure(self, station: Station, began: int) -> bool:
        """Deal with a failed transfer, whatever its errno. True if the bus had to be freed."""
        now = self._clock.now()
        station.chip.reset()
        station.rest_ms = min(station.rest_ms * 2 or _FIRST_REST_MS, _LONGEST_REST_MS)
        station.back_at = now + station.rest_ms
        if not self._bus or not (self._bus.is_held() or now - began > _STUCK_MS):
            return False
        self.recoveries += 1
        if self._muxes:
            self._muxes.pulse_reset()
        self._bus.recover()
        still_held = self._bus.is_held()
        for other in self.stations:
            other.chip.reset()
            if still_held:
                other.back_at = now + _LONGEST_REST_MS
        return True

    def _close_batch(self) -> None:
        for index, (low, high, first, last) in enumerate(self._scales):
            count = self._counts[index]
            if index == self._swinging and self._pairs:
                self.swing = self._swings * (last - first) // (2 * self._pairs * (high - low))
            if self._faults[index]:
                self.means[index] = self._faults[index]
            elif count:
                self.means[index] = first + (self._sums[index] - low * count) * (last - first) // (count * (high - low))
            else:
                self.means[index] = NO_READING
            self._sums[index] = self._counts[index] = self._faults[index] = 0
        # Batches keep a fixed period, so that a falling head's time axis stays right even if the loop is blocked.
        self._batch_due += BATCH_MS
        self._swings = self._pairs = self._half = self._pair = 0
        self.batches += 1
        self._swinging = self.batches % max(len(self._scales), 1)
