"""The stand's water as a whole: its circuits, its throttle, its supply, and what its taps feel."""

import math
import random
from collections.abc import Callable
from typing import TypeVar

from hydrostand_host.element_kinds import ELEMENT_KINDS
from hydrostand_host.sim.clock import SECOND, Clock
from hydrostand_host.sim.faults import Faults
from hydrostand_host.sim.rig import Rig
from hydrostand_host.sim.water import surge
from hydrostand_host.sim.water.chance import Wander, normals
from hydrostand_host.sim.water.circuit import (
    THROTTLE_LAG_S,
    Circuit,
    Fluid,
    G,
    Truth,
    Workshop,
    circuit_class,
    fluid_at,
)
from hydrostand_host.sim.water.hose import Hose
from hydrostand_host.sim.water.line import Line
from hydrostand_host.sim.water.slow_changes import SlowChanges
from hydrostand_host.sim.water.tank import Tank
from hydrostand_host.sim.water.tubes import Tubes
from hydrostand_host.stand.model import Stand
from hydrostand_host.stand.placing import placed_sensors, taps_read

TICK_US = 50_000

_SURGING_SHARE, _SURGING_PERIOD_S = 0.15, 25
_REFILL_S = 60
_PUMP_RIPPLE_PA, _PUMP_HERTZ = 60, 47.3  # once in each turn of a two-pole motor
_NUDGE = 0.02  # of the flow, to learn how the heads follow its wander

_AnyCircuit = TypeVar("_AnyCircuit", bound=Circuit)


class Tap:
    def __init__(self, rng: random.Random, normal: Callable[[], float]) -> None:
        self.error_share, self.turbulence_share = rng.uniform(-1, 1), rng.uniform(0.5, 1.5)
        self.eddy, self.felt_at = Wander(normal), 0
        self.error_pa = self.turbulence_pa = 0.0
        self.head_per_flow = 0.0  # the head's change in m, divided by the flow's relative change


class Plant:
    def __init__(self, stand: Stand, rig: Rig, clock: Clock, faults: Faults, rng: random.Random, day: int = 0) -> None:
        """`rng` draws the parts. Another `day` gives the same parts with other noise."""
        self.rig, self._clock, self._faults = rig, clock, faults
        workshop, in_use = (
            Workshop(stand.accuracy, rng, rig.supply == "pump"),
            {circuit_class(e.kind) for e in stand.element},
        )
        # In the table's order, not the stand's, so that a seed always gives the same parts.
        in_order = dict.fromkeys(map(circuit_class, ELEMENT_KINDS))
        self.circuits = [circuit(stand, workshop) for circuit in in_order if circuit in in_use]
        self.line, self.tank, self.pipeline = self._find(Line), self._find(Tank), self._find(surge.Pipeline)
        self.circuit = self.circuits[0]  # the one that the water is turned to
        self.celsius = self.first_celsius = round(rng.uniform(15, 21), 2)
        self.weather_pa = rng.uniform(-2000, 2000)
        self.throttle = 0.0
        self.volume = 0.0  # all that has flowed, m³
        self.listeners: list[Callable[[float], None]] = []  # told the flow at each tick
        self.heads: dict[str, float] = {}  # as they would be with no wander
        self._normal = normals(rng)
        others = random.Random(f"{day} {rng.getstate()}")  # The order of the draws from `rng` must not change.
        if day:
            self._normal = normals(others)
        self.taps = {name: Tap(rng, self._normal) for name in taps_read(stand)}
        first_place = next((sensor.taps for sensor in placed_sensors(stand) if sensor.movable), [])
        self.hose = Hose(first_place, self.sense, clock)
        self._supply, self._flow_wander = Wander(self._normal), Wander(self._normal)
        self._state: object = None
        self.slow, self._tubes = SlowChanges(others), Tubes(self.taps, self._at_tap, clock, faults, others)
        self.is_after_zero = False
        self._slammed_at: int | None = None
        self._pa_per_metre = self._wander = self._shared_pa = self._drawdown_pa = 0.0
        self._last_throttle, self._refilled_at = 0.0, 0
        self._tick()

    def _find(self, wanted: type[_AnyCircuit]) -> _AnyCircuit | None:
        return next((circuit for circuit in self.circuits if isinstance(circuit, wanted)), None)

    @property
    def fluid(self) -> Fluid:
        return fluid_at(self.celsius)

    @property
    def flow(self) -> float:
        return self.circuit.flow * (1 + self._wander)

    @property
    def is_flowing(self) -> bool:
        """A trickle through the shut throttle does not count."""
        return self.throttle > 0 or self.circuit.flow > 1.01 * self._faults.flow_of("trickle")

    @property
    def sensor_celsius(self) -> float:
        return self.celsius + self.slow.sensors_warmed_k

    @property
    def most_flow(self) -> float:
        return self.circuit.most_flow

    def set_flow(self, litres_a_minute: float) -> None:
        self.throttle = litres_a_minute / 60_000 / self.most_flow

    def shown_share(self, name: str) -> float:
        return self.line.shown_share(name) if self.line else 1

    def warm_up(self) -> None:
        """Warms the water by as much as it warms between the calibration and the lab."""
        self.celsius += self.rig.warmer_k

    def slam(self) -> None:
        """Shut the hammer line's cock."""
        if self.pipeline and self.pipeline.flow > 0:
            slow = self._faults.slow_closure
            self.pipeline.flow, self._wander = self.flow, 0
            self.pipeline.slam(surge.SLOW_CLOSURE_PHASES if slow else surge.QUICK_CLOSURE_PHASES, self.fluid)
            self._slammed_at = self._clock.now
        self.throttle = 0

    def truth(self, flow: float | None = None) -> Truth:
        """The true results of the open circuit. For a line they are at `flow`, or at its present flow."""
        if self.line and self.circuit is self.line:
            return self.line.truth_at(self.line.flow if flow is None else flow, self.fluid)
        return self.circuit.truth(self.fluid)

    def _tick(self) -> None:
        seconds, throttle, rig = TICK_US / SECOND, self.throttle, self.rig
        self.volume += self.flow * seconds
        self._tubes.follow_faults(seconds)
        self.slow.step(seconds, rig, self.is_after_zero)
        self.celsius += self.slow.take_warming()
        fluid = self.fluid
        if self._faults.unsteady_flow:
            throttle *= 1 + _SURGING_SHARE * math.sin(math.tau * self._clock.now / SECOND / _SURGING_PERIOD_S)
        self._shared_pa = rig.supply_pa * self._supply.after(seconds / rig.supply_s)
        self._refill(seconds)
        if self.circuit is self.tank and self.tank:
            # The tank is the supply itself, so its level falls and its flow follows that level.
            self.tank.below_overflow = self._drawdown_pa / (fluid.density * G)
            self._wander = 0
        else:
            self._shared_pa -= self._drawdown_pa
            self._wander = rig.flow_wander_pct / 100 * self._flow_wander.after(seconds / rig.flow_wander_s)
            self._wander += self.slow.flow_share
            throttle = max(throttle, self._faults.flow_of("trickle") / self.most_flow)
        for circuit in self.circuits:
            circuit.step(seconds, throttle if circuit is self.circuit else 0, fluid)
        state = [self.celsius, id(rig), *[(circuit.flow, circuit.level) for circuit in self.circuits]]
        state += [self.line.open_circuit, self.line.settings] if self.line else []
        if state != self._state:
            self._state, self._pa_per_metre = state, fluid.density * G
            self._solve(fluid)
        for listener in self.listeners:
            listener(self.flow)
        self._clock.at(self._clock.now + TICK_US, self._tick)

    def _refill(self, seconds: float) -> None:
        """A change of the throttle draws the header tank down, and it then creeps back. Or else the reverse."""
        if self.throttle != self._last_throttle:
            self._last_throttle, self._refilled_at = self.throttle, self._clock.now + _REFILL_S * SECOND
            self.slow.note_new_setting()
        wanted = self.rig.creep_pa_s * max(self._refilled_at - self._clock.now, 0) / SECOND
        followed = self._drawdown_pa + (wanted - self._drawdown_pa) * -math.expm1(-seconds / THROTTLE_LAG_S)
        self._drawdown_pa = min(wanted, followed, key=abs)

    def _solve(self, fluid: Fluid) -> None:
        rig, self.heads = self.rig, {}
        if self.line:
            self.line.rig = rig
        for circuit in self.circuits:
            heads = nudged = circuit.heads(fluid)
            self.heads |= heads
            if circuit.flow and (rig.flow_wander_pct or rig.slow_wander_pct or rig.flow_drift_pct_h):
                flow, circuit.flow = circuit.flow, circuit.flow * (1 + _NUDGE)
                nudged, circuit.flow = circuit.heads(fluid), flow
            velocity_heads = circuit.velocity_heads()
            for name in heads.keys() & self.taps.keys():
                tap, dynamic_pa = self.taps[name], velocity_heads.get(name, 0) * self._pa_per_metre / 100
                tap.head_per_flow = (nudged[name] - heads[name]) / _NUDGE
                tap.error_pa = tap.error_share * rig.tap_pct * dynamic_pa
                turbulence = math.hypot(rig.turbulence_pa, tap.turbulence_share * rig.turbulence_pct * dynamic_pa)
                tap.turbulence_pa = turbulence if circuit.flow else 0

    def head(self, tap: str) -> float:
        if self._slammed_at is not None and self.pipeline and tap == self.pipeline.tap:
            head = self.pipeline.surge_head((self._clock.now - self._slammed_at) / SECOND)
            if head is not None:
                return head
            self._slammed_at = None
        return self.heads.get(tap, self.circuit.level)

    def sense(self, name: str) -> float:
        """The gauge pressure that a sensor on the tap feels now, Pa."""
        return self._tubes.pressure(name) + self.rig.white_pa * self._normal()

    def in_piezometer(self, name: str) -> float:
        """The pressure that a column of water on the tap would show now, if it had no weight to move, Pa."""
        return self._tubes.pressure(name) - self._ripple_pa()

    def steady_head_in_tube(self, name: str) -> float:
        """The head at the far end of the tap's tube, with the tube's faults but with no noise, m."""
        return self._tubes.passed_on(name, lambda tap: self.head(tap) * self._pa_per_metre) / self._pa_per_metre

    def _ripple_pa(self) -> float:
        seconds, rig = self._clock.now / SECOND, self.rig
        pressure = rig.pulsation_pa * math.sin(math.tau * rig.pulsation_hz * seconds)
        if self.line and self.line.has_pump and self.line.is_pump_on:
            pressure += _PUMP_RIPPLE_PA * math.sin(math.tau * _PUMP_HERTZ * seconds)
        return pressure

    def _at_tap(self, name: str) -> float:
        tap, rig, now = self.taps[name], self.rig, self._clock.now
        pressure = (
            (self.head(name) + tap.head_per_flow * self._wander) * self._pa_per_metre + self._shared_pa + tap.error_pa
        )
        pressure += self._ripple_pa()
        if tap.turbulence_pa:
            pressure += tap.turbulence_pa * tap.eddy.after((now - tap.felt_at) / (SECOND * rig.correlation_s))
            tap.felt_at = now
        return pressure
