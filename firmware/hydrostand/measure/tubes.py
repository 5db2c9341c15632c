"""What the noise of the readings tells about the tubes. Air makes a reading swing, and a blocked tap is too quiet."""

from hydrostand import const
from hydrostand.core.signals import is_gauge
from hydrostand.measure.sampler import BATCH_MS

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Sensor, Terms
    from hydrostand.measure.averaging import Averaging
    from hydrostand.measure.batches import Summary

# The power of a signal is the mean square of its steps from batch to batch, which are in hundredths of a pascal.
_LEAST_POWER = const(1200 * 1200)
_NOISIER_THAN_MOST = const(6)
_FEWEST_TO_COMPARE = const(4)
_FEWEST_STEPS = const(8)
_LONGEST_LAG = const(9)
_LEAST_PERIODICITY = const(200)  # A pure swing has about 500.
_PERIODICITY_OF_NOISE = const(7000)  # Noise seldom has more than this, divided by the number of steps.
_QUIETER_THAN_ALL = const(16)
_LEAST_JITTER_SQUARED = const(100)


class SwingWatch:
    """Looks for oscillating readings. It checks the batches before they merge, while each is half a second long."""

    def __init__(self, averaging: "Averaging", signals: "list[Terms]", is_water_still: bool = False) -> None:
        self._batches, self._signals, self._is_water_still = averaging.batches, signals, is_water_still
        self._sensors = averaging.instruments.stand["sensors"]
        self.swinging: list[int] = []  # the indexes of the sensors
        averaging.before_merging = self.look

    def look(self) -> None:
        batches = self._batches
        if batches.period_ms() != BATCH_MS or batches.count <= _FEWEST_STEPS:
            return
        signals = [terms for terms in self._signals if batches.is_whole(terms)]
        powers = [sum(step * step for step in self._steps(terms)) // (batches.count - 1) for terms in signals]
        # A less precise sensor is noisier, so a signal is compared only with those from sensors of the same ranges.
        ranges = [[self._sensors[index]["range_kpa"] for index, _ in terms] for terms in signals]
        are_bad = []
        for terms, power, its_ranges in zip(signals, powers, ranges):
            alike = sorted(other for other, others_ranges in zip(powers, ranges) if others_ranges == its_ranges)
            usual = alike[(len(alike) - 1) // 2] if len(alike) >= _FEWEST_TO_COMPARE else None
            are_bad.append(self._swings(terms, power, usual))
        self.swinging = blamed(signals, are_bad)

    def _steps(self, terms: "Terms") -> list[int]:
        """The steps between batches, minus their mean, so that a steady drift is not taken for an oscillation."""
        series = self._batches.series(terms)
        mean = (series[-1] - series[0]) // (len(series) - 1)
        return [series[row] - series[row - 1] - mean for row in range(1, len(series))]

    def _swings(self, terms: "Terms", power: int, usual: "int | None") -> bool:
        """Whether the signal oscillates, as it does with air in a tube.

        Eddies behind a valve are noisy too, but they are not periodic. In still water there are no eddies.
        """
        if power < max(_LEAST_POWER, _NOISIER_THAN_MOST * (usual or 0)):
            return False
        if usual is not None and self._is_water_still:
            return True
        steps = self._steps(terms)
        by_chance = _PERIODICITY_OF_NOISE // len(steps)
        return _periodicity(steps, power) > max(_LEAST_PERIODICITY, by_chance if usual is None else by_chance // 2)


def _periodicity(steps: list[int], power: int) -> int:
    """The mean square of the steps' autocorrelation, in thousandths."""
    # Lag 1 is skipped, because even noise is correlated there.
    total, lags = 0, range(2, min(len(steps) // 2, _LONGEST_LAG) + 1)
    for lag in lags:
        shared = sum(steps[row] * steps[row - lag] for row in range(lag, len(steps))) // (len(steps) - lag)
        total += 1000 * shared * shared // (power * power)
    return total // len(lags)


def blamed(signals: "list[Terms]", are_bad: list[bool]) -> list[int]:
    """The sensors that are only in bad signals. A tap between two bad drops is likelier than a tap at their end."""
    verdicts: dict[int, list[bool]] = {}
    for terms, is_bad in zip(signals, are_bad):
        for sensor, _ in terms:
            verdicts.setdefault(sensor, []).append(is_bad)
    found = sorted(sensor for sensor in verdicts if all(verdicts[sensor]))
    return [sensor for sensor in found if len(verdicts[sensor]) > 1] or found


def blocked(sensors: "list[Sensor]", in_line: list[int], summaries: "list[Summary | None]") -> list[int]:
    """The gauges that show far less noise than all the others of the same range."""
    alike: dict[tuple[int, ...], list[tuple[int, int]]] = {}
    for index in in_line:
        if (summary := summaries[index]) and is_gauge(sensors[index]):
            alike.setdefault(tuple(sensors[index]["range_kpa"]), []).append((summary.jitter_squared, index))
    found = []
    for peers in alike.values():
        if len(peers) > 2:
            (least, quietest), (next_least, _) = sorted(peers)[:2]
            found += [quietest] if (least + _LEAST_JITTER_SQUARED) * _QUIETER_THAN_ALL < next_least else []
    return found
