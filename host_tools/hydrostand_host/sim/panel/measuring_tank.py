"""The measuring tank at the end of the line. Litres count from its first mark."""

from hydrostand_host.sim.water.plant import Plant

# Room under the first mark, for time to get ready, and over the last, as shares of the marked volume.
_BELOW, _ABOVE = 0.15, 0.1


class MeasuringTank:
    def __init__(self, plant: Plant, marked_litres: float) -> None:
        self._plant, self.marked_litres = plant, marked_litres
        self.bottom, self.brim = -_BELOW * marked_litres, (1 + _ABOVE) * marked_litres
        self._shut_at_volume: float | None = None

    @property
    def is_filling(self) -> bool:
        return self._shut_at_volume is not None

    @property
    def litres(self) -> float:
        if self._shut_at_volume is None:
            return self.bottom
        return min(self.bottom + 1000 * (self._plant.volume - self._shut_at_volume), self.brim)

    @property
    def litres_between_marks(self) -> float:
        return min(max(self.litres, 0), self.marked_litres)

    def fill(self) -> None:
        if not self.is_filling:
            self._shut_at_volume = self._plant.volume

    def empty(self) -> None:
        self._shut_at_volume = None
