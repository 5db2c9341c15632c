"""The batch means of a run, and the scatter of their mean.

Turbulence correlates neighbouring batches, so their variance over n is too small. It is widened by
(1 + r)/(1 - r), with the lag-one correlation r pooled over the signals, and then by Student's factor.
"""

from array import array

from hydrostand import const
from hydrostand.core.statistics import scatter_of
from hydrostand.measure.sampler import ALARM, BATCH_MS, BELOW_RANGE, NO_READING, OUT_OF_RANGE

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Generator, Sequence

    from hydrostand.core.shapes import Terms

FEWEST = 4
WHOLE = 4096  # a share of 100 %

_MOST_BATCHES = const(48)  # At this count, batches merge in pairs, so a run of any length takes the same memory.
_DRIFT_FLOOR = const(1000)  # 10 Pa, or a millimetre of water
_LEAST_LEFT_PCT = const(20)
_FLAG_OF_CODE = {OUT_OF_RANGE: "tap_out_of_range", BELOW_RANGE: "tap_below_range", ALARM: "sensor_alarm"}


class Summary:
    """The statistics of one signal, in hundredths of a pascal."""

    def __init__(self, series: list[int]) -> None:
        self.count = count = len(series)
        self.mean = mean = sum(series) // count
        half = count // 2
        self.drift = (sum(series[count - half :]) - sum(series[:half])) // half
        squares = products = previous = 0
        for value in series:
            value -= mean
            squares += value * value
            products += value * previous
            previous = value
        self.variance = squares // (count - 1)
        self.r = 1000 * products // squares if squares else 0
        # Jitter is the noise from batch to batch. A slow drift does not increase it.
        ends = (series[0] - mean) ** 2 + previous * previous
        self.jitter_squared = max(2 * (squares - products) - ends, 0) // (2 * count - 2)
        self.scatter = 0  # the standard uncertainty of the mean

    def drifts(self, percent: int = 0, jitters: int = 3) -> bool:
        beyond = abs(self.drift) - _DRIFT_FLOOR - abs(self.mean) * percent // 100
        return beyond > 0 and beyond * beyond > jitters * jitters * self.jitter_squared


class Batches:
    def __init__(self, sensors: int) -> None:
        zeros = bytes(4 * _MOST_BATCHES)
        self.columns = [array("i", zeros) for _ in range(sensors)]
        self._partial = [0] * sensors
        self.clear()

    def clear(self) -> None:
        self.count = self._gathered = self.gaps = 0  # `gaps` has a bit set for each sensor that missed a batch
        self._width = 1

    def period_ms(self) -> int:
        return self._width * BATCH_MS

    def is_about_to_merge(self) -> bool:
        """Whether the next batch causes the first merge. After that, fast oscillations can no longer be seen."""
        return self.count == _MOST_BATCHES and self._width == 1

    def add(self, means: "Sequence[int]") -> bool:
        """Take the sampler's newest means. True if they complete a batch."""
        if self.count == _MOST_BATCHES:
            for column in self.columns:
                for row in range(_MOST_BATCHES // 2):
                    column[row] = _merged(column[2 * row], 1, column[2 * row + 1])
            self.count, self._width = _MOST_BATCHES // 2, self._width * 2
        for index, mean in enumerate(means):
            self._partial[index] = _merged(self._partial[index], self._gathered, mean)
        self._gathered += 1
        if self._gathered < self._width:
            return False
        for index, column in enumerate(self.columns):
            column[self.count] = self._partial[index]
            self.gaps |= (self._partial[index] <= OUT_OF_RANGE) << index
        self.count, self._gathered = self.count + 1, 0
        return True

    def is_whole(self, terms: "Terms") -> bool:
        return not (self.gaps and any(self.gaps >> index & 1 for index, _ in terms))

    def fault(self, index: int) -> "str | None":
        """The flag for a sensor's fault, or None."""
        missing = 0
        for mean in self.columns[index][: self.count] if self.gaps >> index & 1 else ():
            if mean in _FLAG_OF_CODE:
                return _FLAG_OF_CODE[mean]
            missing += mean == NO_READING
        if missing * 4 > self.count or self.count - missing < FEWEST:
            return "sensor_failed"
        return "sensor_gaps" if missing else None

    def series(self, terms: "Terms", start: "list[int] | None" = None) -> list[int]:
        """The weighted sum of the sensors in each batch, added to `start`. Batches that miss a sensor are left out."""
        totals = start or [0] * self.count
        for index, weight in terms:
            column = self.columns[index]
            for row in range(self.count):
                totals[row] += weight * column[row]
        if self.is_whole(terms):
            return totals
        columns = [self.columns[index] for index, _ in terms]
        return [total for row, total in enumerate(totals) if min(column[row] for column in columns) > OUT_OF_RANGE]

    def summarise(
        self, signals: "list[Terms]", common: "Terms | None" = None, shares: "Sequence[int]" = ()
    ) -> "Generator[None, object, list[Summary | None]]":
        """Yields after each signal, to keep the loop running. None stands for a signal with too few batches.

        Each signal's share of the variation of `common` is subtracted first, because it is not the signal's own noise.
        """
        swings = self.series(common or [])
        middle = sum(swings) // max(self.count, 1)
        summaries: list[Summary | None] = []
        for place, terms in enumerate(signals):
            share = shares[place] if common else 0
            left_pct = _noise_left_pct(terms, common, share) if common and share else 100
            # The signal makes up most of `common`, so subtracting would also remove its own noise.
            if left_pct < _LEAST_LEFT_PCT:
                share, left_pct = 0, 100
            series = self.series(terms, [(middle - swing) * share // WHOLE for swing in swings] if share else None)
            summaries.append(None)
            if len(series) >= max(FEWEST, self.count // 2):
                summary = summaries[place] = Summary(series)
                summary.variance = summary.variance * 100 // left_pct
            yield
        known = [summary for summary in summaries if summary]
        pooled = sum(summary.r for summary in known) // max(len(known), 1)
        for summary in known:
            summary.scatter = scatter_of(summary.variance, summary.count, pooled, len(known))
        return summaries


def _noise_left_pct(terms: "Terms", common: "Terms", share: int) -> int:
    """The share of a signal's noise variance that is left after its share of `common` is subtracted.

    Sensors that are in both remove some of the signal's noise. The other sensors of `common` add their own.
    """
    weights = {index: -weight * share for index, weight in common}
    for index, weight in terms:
        weights[index] = weights.get(index, 0) + weight * WHOLE
    left = sum((weight >> 2) ** 2 for weight in weights.values())
    return left // (sum(weight * weight for _, weight in terms) * (WHOLE >> 2) ** 2 // 100 or 1)


def _merged(mean: int, count: int, newest: int) -> int:
    """The mean of `count` batches and one more. If either has no reading, the result has none."""
    if not count or NO_READING < newest <= OUT_OF_RANGE:
        return newest
    if mean <= OUT_OF_RANGE:
        return mean
    return newest if newest == NO_READING else mean + (2 * (newest - mean) + count + 1) // (2 * count + 2)
