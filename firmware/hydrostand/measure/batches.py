"""The batch means of a run, and the scatter of their mean.

Turbulence correlates neighbouring batches, so their variance over n is too small. It is widened by
(1 + r)/(1 - r), with the lag-one correlation r pooled over the signals, and then by Student's factor.
"""

from array import array

from hydrostand import const
from hydrostand.core.fixed import isqrt
from hydrostand.core.statistics import student
from hydrostand.measure.sampler import BATCH_MS, NO_READING, OUT_OF_RANGE

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Generator, Sequence

FEWEST = 4

_MOST = const(48)  # then neighbours merge, so a run of any length takes the same memory
_HIGHEST_R = const(950)  # thousandths
_DRIFT_FLOOR = const(1000)  # 10 Pa, or a millimetre of water


class Summary:
    """Of one signal, in hundredths of a pascal."""

    def __init__(self, series: list[int], count: int) -> None:
        """The list is zeros past `count`."""
        self.count = count
        self.mean = mean = sum(series) // count
        half = count // 2
        squares = products = previous = drift = 0
        for row in range(count):
            value = series[row] - mean
            drift += -value if row < half else value if row >= count - half else 0
            squares += value * value
            products += value * previous
            previous = value
        self.drift = drift // half
        self.variance = squares // (count - 1)
        self.r = 1000 * products // squares if squares else 0
        # From batch to batch, which a slow drift does not inflate.
        ends = (series[0] - mean) ** 2 + previous * previous
        self.jitter = isqrt(max(2 * (squares - products) - ends, 0) // (2 * count - 2))
        self.scatter = 0  # the standard uncertainty of the mean

    def drifts(self, percent: int = 0) -> bool:
        return abs(self.drift) > _DRIFT_FLOOR + 3 * self.jitter + abs(self.mean) * percent // 100


class Batches:
    def __init__(self, sensors: int) -> None:
        self.columns = [array("i", bytes(4 * _MOST)) for _ in range(sensors)]
        self._partial, self._series = [0] * sensors, [0] * _MOST
        self.clear()

    def clear(self) -> None:
        self.count = self._gathered = 0
        self._width = 1

    def period_ms(self) -> int:
        return self._width * BATCH_MS

    def add(self, means: "Sequence[int]") -> bool:
        """Take the sampler's newest means. True if they complete a batch."""
        if self.count == _MOST:
            for column in self.columns:
                for row in range(_MOST // 2):
                    column[row] = _merged(column[2 * row], 1, column[2 * row + 1])
            self.count, self._width = _MOST // 2, self._width * 2
        for index, mean in enumerate(means):
            self._partial[index] = _merged(self._partial[index], self._gathered, mean)
        self._gathered += 1
        if self._gathered < self._width:
            return False
        for index, column in enumerate(self.columns):
            column[self.count] = self._partial[index]
        self.count, self._gathered = self.count + 1, 0
        return True

    def fault(self, index: int) -> "str | None":
        """The flag that a sensor has earned, if any."""
        missing = 0
        column = self.columns[index]
        for row in range(self.count):
            if column[row] == OUT_OF_RANGE:
                return "tap_out_of_range"
            missing += column[row] == NO_READING
        if missing * 4 > self.count or self.count - missing < FEWEST:
            return "sensor_failed"
        return "sensor_gaps" if missing else None

    def _summary(self, terms: list[tuple[int, int]]) -> "Summary | None":
        series, count = self._series, 0
        for row in range(self.count):
            total = 0
            for index, sign in terms:
                mean = self.columns[index][row]
                if mean <= OUT_OF_RANGE:
                    break
                total += mean * sign
            else:
                series[count] = total
                count += 1
        for row in range(count, _MOST):
            series[row] = 0
        return Summary(series, count) if count >= max(FEWEST, self.count // 2) else None

    def summarise(self, signals: list[list[tuple[int, int]]]) -> "Generator[None, object, list[Summary | None]]":
        """Yields after each signal, to keep the loop running. None stands for a signal with too few batches."""
        summaries = []
        for terms in signals:
            summaries.append(self._summary(terms))
            yield
        known = [summary for summary in summaries if summary]
        pooled = sum(summary.r for summary in known) // max(len(known), 1)
        for summary in known:
            count = summary.count
            r = min(max(pooled + (1000 + 3 * pooled) // count, 0), _HIGHEST_R)  # a short series understates it
            widening = 1000 * (1000 + r) // (1000 - r)
            # Correlated batches also understate their own variance.
            independent = max(1000 * count - widening, 250 * count)
            freedom = count * (1000_000 - r * r) // (1000_000 + r * r) * len(known) // (len(known) + 2)
            summary.scatter = student(summary.variance * (count - 1) * widening // (independent * count), freedom) + 1
        return summaries


def _merged(mean: int, count: int, newest: int) -> int:
    """The mean of `count` batches and one more. A gap in either is a gap in the whole."""
    if not count or newest == OUT_OF_RANGE:
        return newest
    if mean <= OUT_OF_RANGE:
        return mean
    return newest if newest == NO_READING else mean + (2 * (newest - mean) + count + 1) // (2 * count + 2)
