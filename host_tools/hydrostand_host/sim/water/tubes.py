"""The tubes between the taps and the sensors, and what can be wrong with them."""

import math
import random
from collections.abc import Callable, Iterable

from hydrostand_host.sim.clock import SECOND, Clock
from hydrostand_host.sim.faults import Faults

_PA_PER_MM = 9.79
_PANEL_AIR_PA, _PANEL_AIR_HERTZ = 60, 0.7
_AIR_HERTZ = (0.4, 1.0)
_AIR_OFFSET_SHARE = 0.5  # of its swing
_LEFT_BY_BLEEDING = 0.7  # This share of the pressure stays in a tube whose bleed valve is open.


class Tube:
    def __init__(self, rng: random.Random) -> None:
        self.own_hertz, self.phase = rng.uniform(*_AIR_HERTZ), rng.uniform(0, math.tau)
        self.offset_pa = self.drifted_pa = self.swing_pa = self.hertz = 0.0
        self.held_pa: float | None = None  # what a blocked tube keeps
        self.share = 1.0


class Tubes:
    def __init__(
        self, taps: Iterable[str], at_tap: Callable[[str], float], clock: Clock, faults: Faults, rng: random.Random
    ) -> None:
        """`at_tap` gives the pressure in the pipe, in Pa."""
        self._at_tap, self._clock, self._faults = at_tap, clock, faults
        self._tubes = {tap: Tube(rng) for tap in taps}
        self._tap_of: dict[str, str] = {}  # by the tap that a sensor should be on, the tap that it is on
        self._were_sound = True

    def follow_faults(self, seconds: float) -> None:
        faults = self._faults
        are_sound = not (faults.plumbing or faults.scheduled or faults.air or faults.drift_pa_per_s or faults.bleeding)
        if not (are_sound and self._were_sound):
            for tap, tube in self._tubes.items():
                self._update(tap, tube, seconds)
            pairs = [fault.taps for fault in faults.of_kind("swapped")]
            self._tap_of = {one: other for pair in pairs for one, other in (pair, pair[::-1])}
        self._were_sound = are_sound

    def _sizes(self, kind: str, tap: str) -> list[float]:
        return [fault.size for fault in self._faults.of_kind(kind) if tap in fault.taps]

    def _update(self, tap: str, tube: Tube, seconds: float) -> None:
        faults = self._faults
        tube.swing_pa, tube.hertz = sum(self._sizes("air", tap)) * _PA_PER_MM, tube.own_hertz
        if tap in faults.air:
            tube.swing_pa, tube.hertz = _PANEL_AIR_PA, _PANEL_AIR_HERTZ
        # A drift stays for as long as its tap is listed, even at a rate of zero.
        rates = [size * _PA_PER_MM / 60 for size in self._sizes("drift", tap)]
        rates += [faults.drift_pa_per_s[tap]] if tap in faults.drift_pa_per_s else []
        tube.drifted_pa = tube.drifted_pa + sum(rates) * seconds if rates else 0
        bubble_pa = sum(self._sizes("bubble", tap)) * _PA_PER_MM
        tube.offset_pa = bubble_pa + tube.drifted_pa + _AIR_OFFSET_SHARE * tube.swing_pa
        tube.share = math.prod(self._sizes("wrong_range", tap), start=_LEFT_BY_BLEEDING ** (tap in faults.bleeding))
        if not self._sizes("blocked", tap):
            tube.held_pa = None
        elif tap in faults.bleeding:
            tube.held_pa = 0  # The pipe cannot fill the tube again.
        elif tube.held_pa is None:
            tube.held_pa = self._at_tap(tap)

    def pressure(self, meant_tap: str) -> float:
        """What reaches the sensor that should be on that tap, in Pa."""
        return self.passed_on(meant_tap, self._at_tap)

    def passed_on(self, meant_tap: str, at_tap: Callable[[str], float]) -> float:
        """The same, if the pressures in the pipe were those of `at_tap`."""
        if self._were_sound:
            return at_tap(meant_tap)
        tap = self._tap_of.get(meant_tap, meant_tap)
        tube = self._tubes[tap]
        pressure = at_tap(tap) if tube.held_pa is None else tube.held_pa
        swing = tube.swing_pa * math.sin(tube.phase + math.tau * tube.hertz * self._clock.now / SECOND)
        return pressure * tube.share + tube.offset_pa + swing
