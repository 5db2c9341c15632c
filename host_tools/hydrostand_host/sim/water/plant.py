"""The stand's water as a whole: its circuits, its throttle, and the noise at its taps."""

import math
import random
from collections.abc import Callable
from dataclasses import dataclass

from hydrostand_host.sim.clock import SECOND, Clock
from hydrostand_host.sim.faults import Faults
from hydrostand_host.sim.water import surge
from hydrostand_host.sim.water.circuit import Circuit, Fluid, G, Truth, Workshop, fluid_at
from hydrostand_host.sim.water.line import Line
from hydrostand_host.sim.water.tank import Tank
from hydrostand_host.stand.model import Stand

TICK_US = 50_000

_AIR_OFFSET_PA, _AIR_SWING_PA, _AIR_HERTZ = 30, 60, 0.7
_SURGING_SHARE, _SURGING_PERIOD_S = 0.15, 25


@dataclass(frozen=True)
class Noise:
    """At each tap, with the water moving or still. These are assumptions, not measurements."""

    white_pa: float = 3
    turbulence_pa: float = 5
    correlation_s: float = 0.3
    adc_mv: float = 2  # at each of the ESP32's analogue pins


class Plant:
    def __init__(self, stand: Stand, noise: Noise, clock: Clock, faults: Faults, rng: random.Random) -> None:
        self.noise, self._clock, self._faults, self._rng = noise, clock, faults, rng
        workshop, kinds = Workshop(stand.accuracy, rng), {element.kind for element in stand.element}
        self.line = Line(stand, workshop) if kinds & {"fitting", "pipe", "meter"} else None
        self.tank = Tank(stand, workshop) if "outlet" in kinds else None
        self.pipeline = surge.Pipeline(stand, workshop) if "hammer" in kinds else None
        self.circuits: list[Circuit] = [circuit for circuit in (self.line, self.tank, self.pipeline) if circuit]
        self.circuit = self.circuits[0]  # the one that the water is turned to
        self.celsius = round(rng.uniform(15, 21), 2)
        self.weather_pa = rng.uniform(-2000, 2000)
        self.throttle = 0.0
        self.volume = 0.0  # all that has flowed, m³
        self.listeners: list[Callable[[float], None]] = []  # told the flow at each tick
        self.heads: dict[str, float] = {}
        self._state: object = None
        self._eddies: dict[str, tuple[int, float]] = {}
        self._drifts: dict[str, float] = {}
        self._slammed_at: int | None = None
        self._weight = 0.0
        self._tick()

    @property
    def fluid(self) -> Fluid:
        return fluid_at(self.celsius)

    @property
    def flow(self) -> float:
        return self.circuit.flow

    @property
    def most_flow(self) -> float:
        return self.circuit.most_flow

    def set_flow(self, litres_a_minute: float) -> None:
        self.throttle = litres_a_minute / 60_000 / self.most_flow

    def shown_share(self, name: str) -> float:
        return self.line.shown_share(name) if self.line else 1

    def slam(self) -> None:
        """Shut the hammer line's cock."""
        if self.pipeline and self.pipeline.flow > 0:
            slow = self._faults.slow_closure
            self.pipeline.slam(surge.SLOW_CLOSURE_PHASES if slow else surge.QUICK_CLOSURE_PHASES, self.fluid)
            self._slammed_at = self._clock.now
        self.throttle = 0

    def truth(self) -> Truth:
        return self.circuit.truth(self.fluid)

    def _tick(self) -> None:
        seconds, fluid, throttle = TICK_US / SECOND, self.fluid, self.throttle
        self.volume += self.flow * seconds
        if self._faults.unsteady_flow:
            throttle *= 1 + _SURGING_SHARE * math.sin(math.tau * self._clock.now / SECOND / _SURGING_PERIOD_S)
        for circuit in self.circuits:
            circuit.step(seconds, throttle if circuit is self.circuit else 0, fluid)
        state = [self.celsius, *((circuit.flow, circuit.level) for circuit in self.circuits)]
        if state != self._state:
            self._state, self._weight = state, fluid.density * G
            self.heads = {tap: head for circuit in self.circuits for tap, head in circuit.heads(fluid).items()}
        # A drift stays for as long as its tap is listed, even at a rate of zero.
        rates = self._faults.drift_pa_per_s
        self._drifts = {tap: self._drifts.get(tap, 0) + rate * seconds for tap, rate in rates.items()}
        for listener in self.listeners:
            listener(self.flow)
        self._clock.at(self._clock.now + TICK_US, self._tick)

    def head(self, tap: str) -> float:
        if self._slammed_at is not None and self.pipeline and tap == self.pipeline.tap:
            head = self.pipeline.surge_head((self._clock.now - self._slammed_at) / SECOND)
            if head is not None:
                return head
            self._slammed_at = None
        return self.heads.get(tap, self.circuit.level)

    def sense(self, tap: str) -> float:
        """The gauge pressure that a sensor on the tap feels now, Pa."""
        now, noise, gauss = self._clock.now, self.noise, self._rng.gauss
        then, eddy = self._eddies.get(tap, (-1000 * SECOND, 0.0))
        kept = math.exp((then - now) / (SECOND * noise.correlation_s))
        eddy = eddy * kept + gauss(0, noise.turbulence_pa * math.sqrt(1 - kept * kept))
        self._eddies[tap] = (now, eddy)
        pressure = self.head(tap) * self._weight + eddy + gauss(0, noise.white_pa) + self._drifts.get(tap, 0)
        if tap in self._faults.air:
            pressure += _AIR_OFFSET_PA + _AIR_SWING_PA * math.sin(math.tau * _AIR_HERTZ * now / SECOND)
        return pressure
