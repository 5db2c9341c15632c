"""Records a water hammer: a paced busy loop that allocates nothing, into a buffer made beforehand."""

from array import array

from hydrostand import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable

    from machine import ADC

    from hydrostand.drivers.shapes import Time

PERIOD_US = 500
BEFORE = 400
AFTER = 4000
CANCELLED = -1
TIMED_OUT = -2

_CONFIRMING_SAMPLES = const(3)  # so that a spike does not start the capture
_CHORES_EVERY = const(32)
_LONGEST_WAIT = 120_000_000 // PERIOD_US


def new_buffer() -> "array[int]":
    return array("H", range(BEFORE + AFTER))  # a range gives the size without a second buffer to copy from


def capture(
    adc: "ADC",
    time: "Time",
    buffer: "array[int]",
    rise_mv: int,
    chores: "Callable[[], bool]",
    while_waiting: "Callable[[], None] | None" = None,
) -> int:
    """Wait for the rise and fill `buffer` with millivolts. Returns how many samples were late, or a code above.

    Both functions must be brief and allocate nothing. Before the rise, `chores` cancels by returning True.
    """
    due = time.ticks_us()
    taken = total = level = above = late = lap_late = slot = oldest = 0
    triggered = False
    while slot < BEFORE + AFTER:
        lag = time.ticks_diff(time.ticks_us(), due)
        while lag < 0:
            lag = time.ticks_diff(time.ticks_us(), due)
        buffer[slot] = sample = adc.read_uv() // 1000
        due = time.ticks_add(due, PERIOD_US)
        slot += 1
        taken += 1
        if lag > PERIOD_US // 2:
            late += 1
        if taken % _CHORES_EVERY == 0 and chores() and not triggered:
            return CANCELLED
        if triggered:
            continue
        if while_waiting and taken % _CHORES_EVERY == _CHORES_EVERY // 2:
            while_waiting()
        if taken <= BEFORE:
            total += sample
            level = total // BEFORE + rise_mv
        else:
            above = above + 1 if sample > level else 0
        if above == _CONFIRMING_SAMPLES:
            triggered, oldest, slot = True, slot, BEFORE
        elif taken == _LONGEST_WAIT:
            return TIMED_OUT
        elif slot == BEFORE:
            slot, late, lap_late = 0, late - lap_late, late - lap_late  # forget the overwritten samples
    # Before the trigger, the first part was a ring buffer that starts at `oldest`. Three reversals put it in order.
    _reverse(buffer, 0, oldest - 1)
    _reverse(buffer, oldest, BEFORE - 1)
    _reverse(buffer, 0, BEFORE - 1)
    return late


def _reverse(buffer: "array[int]", first: int, last: int) -> None:
    while first < last:
        buffer[first], buffer[last] = buffer[last], buffer[first]
        first += 1
        last -= 1
