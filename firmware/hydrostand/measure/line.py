"""The signals of a run's elements. All the drops of a line wander with its flow, which cancels in their results."""

from hydrostand import const
from hydrostand.core.fixed import isqrt
from hydrostand.core.signals import is_gauge, signal_name, signals_of, terms_of
from hydrostand.measure import tubes
from hydrostand.measure.batches import FEWEST, WHOLE, Summary

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Generator

    from hydrostand.core.shapes import Element, Levels, Measured, Sensor, Terms
    from hydrostand.measure.averaging import Averaging

_UNSTEADY_PCT = const(5)  # of a pressure drop, between the halves of a run


class Line:
    def __init__(self, averaging: "Averaging", elements: "list[Element]", zeros: "Levels | None") -> None:
        self.averaging, self._zeros = averaging, zeros
        self._elements = [element for element in elements if element in averaging.instruments.stand["elements"]]
        self._sensors: list[Sensor] = averaging.instruments.stand["sensors"]
        self._signals: list[Terms] = []
        self._drops: list[int] = []  # the indexes of the signals that add up to the line's whole drop
        self.watched: list[tuple[Element, int]] = []  # each element, and the index of the signal for its coefficient
        self._summaries: list[Summary | None] = []
        self._summed = -1
        self._whole: Summary | None = None
        self._plain_signals: list[Terms] = []  # each tap or drop, but not one drop less another
        self.swing_watch = tubes.SwingWatch(averaging, self._plain_signals)

    def prepare(self) -> "Generator[None, object, None]":
        for element in self._elements if self.averaging.with_taps and not self._signals else ():
            if "taps" in element:
                if len(element["taps"]) == 2:
                    self._drops.append(len(self._signals))
                self._signals += [terms_of(self._sensors, taps) for taps in signals_of(element)]
                self._plain_signals += self._signals[-3:-1] if "control_taps" in element else self._signals[-1:]
                self.watched.append((element, len(self._signals) - 1))
                yield

    def _offset(self, terms: "Terms") -> int:
        """What a drop reads with no flow."""
        zeros = [(self._zeros and self._zeros[index], weight) for index, weight in terms]
        if len(terms) == 1 and is_gauge(self._sensors[terms[0][0]]):
            return 0
        return sum(zero[0] * weight for zero, weight in zeros if zero) if all(zero for zero, _ in zeros) else 0

    def zero_variance(self, place: int) -> int:
        zeros = [(self._zeros and self._zeros[index], weight) for index, weight in self._signals[place]]
        return sum((zero[1] * weight) ** 2 for zero, weight in zeros if zero)

    def _mean(self, terms: "Terms") -> int:
        batches = self.averaging.batches
        total = sum(weight * sum(batches.columns[index][: batches.count]) for index, weight in terms)
        return total // batches.count - self._offset(terms)

    def summaries(self) -> "Generator[None, object, list[Summary | None]]":
        """A summary of each signal so far. It is cached, so the result reuses the last one made for the stop rule."""
        batches = self.averaging.batches
        if self._summed == self.averaging.batched:
            return self._summaries
        self._summed, self._summaries, self._whole = self.averaging.batched, [], None
        weights: dict[int, int] = {}
        for terms in [self._signals[place] for place in self._drops if batches.count >= FEWEST]:
            for index, weight in terms if batches.is_whole(terms) else ():
                weights[index] = weights.get(index, 0) + weight
        common, shares = [term for term in weights.items() if term[1]], []
        if common:
            self._whole = Summary(batches.series(common))
            drop = self._whole.mean = self._whole.mean - self._offset(common)
            for terms in self._signals:
                mean = self._mean(terms) if batches.is_whole(terms) else 0
                shares.append(mean * WHOLE // drop if 2 * abs(mean) < 3 * abs(drop) else 0)
        yield
        self._summaries = yield from batches.summarise(self._signals, common, shares)
        for summary, terms in zip(self._summaries, self._signals):
            if summary:
                summary.mean -= self._offset(terms)
        return self._summaries

    def measured(self) -> "Generator[None, object, Measured]":
        """The readings as the log keeps them, except the flow, which the caller adds."""
        averaging = self.averaging
        if not averaging.with_taps:
            return averaging.measured([], {})
        yield from self.prepare()
        signals = yield from self.summaries()
        sensors = yield from averaging.each_sensor()
        for summary in sensors:
            # Slow changes of a level are not an error of its mean, because the flow was timed over the same seconds.
            if summary:
                summary.scatter = min(summary.scatter, isqrt(4 * summary.jitter_squared // summary.count) + 1)
        measured = averaging.measured(sensors, self._judge(sensors, signals))
        names = [signal_name(taps) for element in self._elements for taps in signals_of(element)]
        measured["scatter"] = {name: summary.scatter for name, summary in zip(names, signals) if summary}
        return measured

    def _judge(self, sensors: "list[Summary | None]", signals: "list[Summary | None]") -> dict[str, list[int]]:
        """Sets the flags of the whole run, and returns the sensors that get each of the others."""
        flags, drifts = self.averaging.flags, [bool(each and each.drifts(_UNSTEADY_PCT)) for each in signals]
        is_flow_steady = len(self._drops) > 1 and self._whole and not self._whole.drifts(_UNSTEADY_PCT)
        drifting = tubes.blamed(self._signals, drifts) if is_flow_steady and any(drifts) else []
        if not drifting and (any(drifts) or (self._whole and self._whole.drifts(_UNSTEADY_PCT))):
            flags.append("unsteady_flow")
        self.swing_watch.look()
        if self.swing_watch.swinging and "ripple" in flags:
            flags.remove("ripple")
        in_line = list({index for place in self._drops for index, _ in self._signals[place]})
        return {
            "air_suspected": self.swing_watch.swinging,
            "tap_blocked": tubes.blocked(self._sensors, in_line, sensors),
            "tap_drifting": drifting,
        }
