"""A long pipe from a pressure vessel to a cock. Its surge is solved by the method of characteristics."""

import math

import numpy as np
from fluids import friction_factor

from hydrostand_host.sim.water.circuit import ATMOSPHERE_PA, Circuit, Fluid, G, Truth, Workshop, area
from hydrostand_host.stand.model import Hammer, Stand
from hydrostand_host.stand.plan import complete_input

QUICK_CLOSURE_PHASES = 0.3
SLOW_CLOSURE_PHASES = 3.0

_REACHES = 32
_SOLVED_S = 3.0
_ROUGHNESS = 1e-4
_REFLECTED = 0.94  # at the vessel; it stands in for the unsteady friction that damps a real surge
_SUPPLY_SHARE = 1 / 3  # of the transducer's range


class Pipeline(Circuit):
    name = "hammer"

    def __init__(self, stand: Stand, workshop: Workshop) -> None:
        self._elements = [element for element in stand.element if isinstance(element, Hammer)]
        element = self._elements[0]
        self.tap = element.taps[0]
        self._bore, self._wall = workshop.bore(element.bore_mm[0]), workshop.bore(element.wall_mm)
        self._length, self._modulus = workshop.length(element.length_mm), element.wall_modulus_gpa * 1e9
        self._modulus *= workshop.near(1, stand.limit("modulus_pct") / 100)
        # Anchors can only make the wall stiffer.
        self._restraint = 1 - workshop.rng.random() * stand.limit("restraint_pct") / 100
        top_kpa = next(complete_input(s)["range_kpa"][1] for s in stand.sensor if s.taps == element.taps)
        self.level = _SUPPLY_SHARE * top_kpa / G
        # At full flow, the surge just stays within the transducer's range, and the water column separates after it.
        self.most_flow = area(self._bore) * 0.55 * top_kpa / 1370
        self._surge: list[float] = []
        self._step_s = 1.0
        self._last_truth: Truth = {}

    def wave_speed(self, fluid: Fluid) -> float:
        bulk = fluid.density * fluid.sound**2
        return math.sqrt(1 / (fluid.density * (1 / bulk + self._restraint * self._bore / (self._modulus * self._wall))))

    def _resistance(self, fluid: Fluid) -> float:
        """The head lost over the whole pipe is this times the flow squared."""
        reynolds = max(self.flow / area(self._bore) * self._bore / fluid.viscosity, 100)
        darcy = float(friction_factor(reynolds, _ROUGHNESS / self._bore))
        return darcy * self._length / (self._bore * 2 * G * area(self._bore) ** 2)

    def heads(self, fluid: Fluid) -> dict[str, float]:
        return {self.tap: self.level - self._resistance(fluid) * self.flow**2}

    def surge_head(self, seconds: float) -> float | None:
        """The head at the cock, `seconds` after it began to shut. None once the surge has died away."""
        place, share = divmod(seconds / self._step_s, 1)
        if place + 1 >= len(self._surge):
            return None
        return self._surge[int(place)] * (1 - share) + self._surge[int(place) + 1] * share

    def slam(self, closure_phases: float, fluid: Fluid) -> None:
        speed = self.wave_speed(fluid)
        step = self._step_s = self._length / (_REACHES * speed)
        impedance, resistance = speed / (G * area(self._bore)), self._resistance(fluid) / _REACHES
        boiling = (fluid.vapour_pa - ATMOSPHERE_PA) / (fluid.density * G)
        flow = np.full(_REACHES + 1, self.flow)
        head = self.level - resistance * self.flow**2 * np.arange(_REACHES + 1)
        before, cavity = float(head[-1]), 0.0
        self._surge = [before]
        for number in range(1, round(_SOLVED_S / step)):
            loss = resistance * flow * np.abs(flow)
            plus, minus = (head + impedance * flow - loss)[:-1], (head - impedance * flow + loss)[1:]
            head[1:-1], flow[1:-1] = (plus[:-1] + minus[1:]) / 2, (plus[:-1] - minus[1:]) / (2 * impedance)
            opening = max(1 - number / (2 * _REACHES * closure_phases), 0)
            sent = self.level + _REFLECTED * (self.level - minus[0])
            if number < 3 * _REACHES:  # until the first wave is back, the vessel holds its head
                sent = 2 * self.level - minus[0]
            head[0], flow[0] = (sent + minus[0]) / 2, (sent - minus[0]) / (2 * impedance)
            valve = (self.flow * opening) ** 2 / (2 * before)
            flow[-1] = -impedance * valve + math.sqrt(max((impedance * valve) ** 2 + 2 * valve * plus[-1], 0))
            head[-1] = plus[-1] - impedance * flow[-1]
            if cavity > 0 or head[-1] < boiling:
                parted = (plus[-1] - boiling) / impedance
                cavity = max(cavity - parted * step, 0)
                if cavity > 0:
                    head[-1], flow[-1] = boiling, parted
            self._surge.append(float(head[-1]))
        velocity = self.flow / area(self._bore)
        rise = (max(self._surge[: 2 * _REACHES + 1]) - before) * fluid.density * G
        joukowsky = fluid.density * speed * velocity
        phase = 2 * self._length / speed
        found = {"v": velocity, "dp": rise, "dp_theory": joukowsky, "c": speed, "c_measured": speed}
        self._last_truth = {e.name: found | {"phase": phase, "phase_measured": phase} for e in self._elements}
        self.flow = 0.0

    def truth(self, fluid: Fluid) -> Truth:
        """The true results of the last surge."""
        return self._last_truth
