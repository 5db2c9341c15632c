"""Fittings, pipes and meters in one line, fed from a tank or by a pump, and throttled at its end."""

import math
import random
from dataclasses import dataclass

from fluids import fittings, friction_factor
from fluids.flow_meter import C_Reader_Harris_Gallagher

from hydrostand_host.sensor_types import sensor_type
from hydrostand_host.sim.rig import Rig
from hydrostand_host.sim.water.circuit import Circuit, Fluid, G, Truth, Workshop, area, circuit_class, fluid_at
from hydrostand_host.stand.fields import BaseElement
from hydrostand_host.stand.model import Fitting, Meter, Pipe, Stand
from hydrostand_host.stand.placing import placed_sensors
from hydrostand_host.stand.plan import complete_input

PUMP_OFF_LEVEL = 0.3  # The water that stays in the pipes gives this share of the pump's head.

_DEFAULT_ROUGHNESS_MM = 0.05
_VALVE_XI = 4.0
_REYNOLDS_OF_HANDBOOK = 10_000
_INSTRUMENT_ERROR = 0.04
_CONTROL_BORES = 20  # the length of a control section
_RECOVERED_SHARE = {"venturi": 0.85, "orifice_plate": 0.4}
_FASTEST_M_S = 4.0
_PUMP_DROOP = 0.3  # At the widest throttle, a pump has lost this share of the head that it gives with the flow shut.
_XI_FACTOR_PER_SETTING = 3  # for a valve whose stand file gives no references


@dataclass
class Part:
    element: BaseElement
    bores: tuple[float, float]
    lengths: tuple[float, ...]
    deviation: float  # from -1 to 1: how far this part is from its handbook value
    steepness: float = 0  # how fast its ξ falls as Re rises, as a share of the rig's `reynolds_power`


def _loss_coefficient(fitting: Fitting, up: float, down: float, darcy: float, setting: int) -> float:
    """ξ, based on the velocity in the narrower bore."""
    if fitting.references:
        return fitting.references[setting]
    if fitting.reference is not None:
        return fitting.reference
    angle = fitting.angle_deg
    match fitting.shape:
        case "expansion":
            found = fittings.diffuser_sharp(up, down)
        case "contraction":
            found = fittings.contraction_sharp(up, down)
        case "diffuser":
            found = fittings.diffuser_conical(up, down, angle=angle or 15, fd=darcy)
        case "confuser":
            found = fittings.contraction_conical(up, down, angle=angle or 30, fd=darcy)
        case "mitre":
            found = fittings.bend_miter(min(angle or 90, 150))
        case "bend":
            found = fittings.bend_rounded(up, angle or 90, fd=darcy, rc=(fitting.radius_mm or 2000 * up) / 1000)
        case "entrance":
            found = fittings.entrance_sharp()
        case "exit":
            found = fittings.exit_normal()
        case _:
            found = _VALVE_XI
    return float(found * _XI_FACTOR_PER_SETTING**setting)


class Line(Circuit):
    name = "line"

    def __init__(self, stand: Stand, workshop: Workshop) -> None:
        self.parts: list[Part] = []
        self.rig = Rig()  # the line is sized on a quiet rig, so that a throttle gives the same flow on every rig
        section = (0.0, 0.0)  # the nominal and the true bore of the pipe so far
        for element in stand.element:
            if circuit_class(element.kind) is Line:
                bores = []
                for nominal in (element.bore_mm or [1])[:1] + (element.bore_mm or [1])[-1:]:
                    section = section if nominal == section[0] else (nominal, workshop.bore(nominal))
                    bores.append(section[1])
                sizes = [element.length_mm] if isinstance(element, Pipe) else getattr(element, "straight_mm", None)
                lengths = tuple(size and workshop.length(size) for size in sizes or ())
                self.parts.append(Part(element, (bores[0], bores[1]), lengths, workshop.near(0, 1)))
        others = random.Random(f"steepness {workshop.rng.getstate()}")
        for part in self.parts:
            part.steepness = others.uniform(-0.2, 1)
        self.has_pump, self.is_pump_on, self._stand = workshop.has_pump, True, stand
        self.open_circuit = next((part.element.circuit for part in self.parts if part.element.circuit), None)
        self.settings: dict[str, int] = {}  # the place of each valve's position among its settings
        self.most_flow = math.inf
        self._choose_supply(stand)

    def set_valves(self, circuit: str | None, settings: dict[str, int]) -> None:
        """The throttle then gives another flow, since the line has another resistance."""
        rig, level, flow = self.rig, self.level, self.flow
        self.open_circuit, self.settings, self.rig = circuit, self.settings | settings, Rig()
        self._choose_supply(self._stand)
        self.rig, self.level, self.flow = rig, level, min(flow, self.most_flow)

    @property
    def parts_in_flow(self) -> list[Part]:
        return [part for part in self.parts if part.element.circuit in (None, self.open_circuit)]

    def _choose_supply(self, stand: Stand) -> None:
        """Choose the supply and the widest throttle so that the stand's own sensors stay in range."""
        taps = self.heads(fluid_at(20))
        sensors = [keys for keys in map(complete_input, placed_sensors(stand)) if keys["taps"][0] in taps]
        tops = [(k["taps"], (sensor_type(k["type"]).working_top_kpa or k["range_kpa"][1]) / G) for k in sensors]
        self.level = min([0.72 * top for on, top in tops if len(on) == 1], default=10.0)
        narrowest = min([min(part.bores) for part in self.parts_in_flow if part.element.bore_mm], default=0.02)
        self.flow = _FASTEST_M_S * area(narrowest)
        if stand.flow_meter and stand.flow_meter.range_l_min:
            self.flow = min(self.flow, stand.flow_meter.range_l_min[1] / 60_000)
        for _ in range(200):
            self.most_flow = self.flow
            heads = self.heads(fluid_at(20))
            drops = [abs(heads[on[0]] - heads.get(on[1], 0)) / top for on, top in tops if len(on) == 2]
            if min(heads.values(), default=self.level) > 0.15 * self.level and max(drops, default=0) < 0.85:
                break
            self.flow *= 0.95
        self.most_flow, self.flow = self.flow, 0.0

    def shown_share(self, name: str) -> float:
        """What an indicator or a counter shows of the true flow."""
        return 1 + _INSTRUMENT_ERROR * next(part.deviation for part in self.parts if part.element.name == name)

    def heads(self, fluid: Fluid) -> dict[str, float]:
        heads: dict[str, float] = {}
        head = self.level * (1 - _PUMP_DROOP * self.has_pump * (self.flow / self.most_flow) ** 2)
        at_branching: float | None = None
        for part in self.parts_in_flow:
            if part.element.circuit and at_branching is None:
                at_branching = head
            if taps := part.element.taps:
                truth = self._solve(part, fluid) if self.flow > 0 else {}
                head = heads.setdefault(taps[0], head)
                head = heads.setdefault(taps[1], head - truth.get("dh", 0))
                head += truth.get("dh", 0) * _RECOVERED_SHARE.get(getattr(part.element, "shape", ""), 0)
                if (control := getattr(part.element, "control_taps", None)) and not self._parts_between(*control):
                    friction = truth.get("dh_friction", 0)
                    first = heads.setdefault(control[0], heads[control[1]] + friction if control[1] in heads else head)
                    heads.setdefault(control[1], first - friction)
        for part in self.parts:  # A circuit is shut at its end, so its water stands at the head of the branching.
            for tap in [*(part.element.taps or ()), *(getattr(part.element, "control_taps", None) or ())]:
                heads.setdefault(tap, head if at_branching is None else at_branching)
        return heads

    def _parts_between(self, first: str, last: str) -> list[Part]:
        """The pipes that lead from one tap to the other. A control section may be one that the stand also measures."""
        found, tap = [], first
        for part in self.parts_in_flow:
            if isinstance(part.element, Pipe) and part.element.taps[0] == tap != last:
                found.append(part)
                tap = part.element.taps[1]
        return found if tap == last else []

    def truth(self, fluid: Fluid) -> Truth:
        return {part.element.name: self._solve(part, fluid) for part in self.parts_in_flow} if self.flow > 0 else {}

    def truth_at(self, flow: float, fluid: Fluid) -> Truth:
        usual, self.flow = self.flow, flow
        found, self.flow = self.truth(fluid), usual
        return found

    def velocity_heads(self) -> dict[str, float]:
        found: dict[str, float] = {}
        for part in self.parts_in_flow:
            sides = [(self.flow / area(bore)) ** 2 / (2 * G) for bore in part.bores]
            found |= dict.fromkeys(getattr(part.element, "control_taps", None) or (), max(sides))
            found |= dict(zip(part.element.taps or (), sides, strict=False))
        return found

    def _darcy(self, part: Part, bore: float, fluid: Fluid) -> float:
        given = getattr(part.element, "roughness_mm", None)
        if isinstance(part.element, Fitting) and self.rig.roughness_mm is not None:
            given = self.rig.roughness_mm
        roughness = given if given is not None else _DEFAULT_ROUGHNESS_MM * isinstance(part.element, Pipe)
        reynolds = self.flow / area(bore) * bore / fluid.viscosity
        return 64 / reynolds if reynolds < 2300 else float(friction_factor(reynolds, roughness / 1000 / bore))

    def _solve(self, part: Part, fluid: Fluid) -> dict[str, float]:
        element, bore = part.element, min(part.bores)
        speed = self.flow / area(bore)
        velocity_head, reynolds = speed**2 / (2 * G), speed * bore / fluid.viscosity
        if isinstance(element, Pipe):
            darcy = self._darcy(part, bore, fluid)
            found = {"lambda": darcy, "v": speed, "Re": reynolds, "dh": darcy * part.lengths[0] / bore * velocity_head}
            given = _DEFAULT_ROUGHNESS_MM if element.roughness_mm is None else element.roughness_mm
            return found | {"roughness": given / 1000}
        if isinstance(element, Meter):
            return self._solve_meter(part, element, fluid)
        if not isinstance(element, Fitting):
            raise NotImplementedError(f'The virtual line has no formula for an element of kind "{element.kind}".')
        xi = _loss_coefficient(element, *part.bores, self._darcy(part, bore, fluid), self.settings.get(element.name, 0))
        xi *= 1 + self.rig.handbook_pct / 100 * part.deviation
        xi *= (_REYNOLDS_OF_HANDBOOK / reynolds) ** (self.rig.reynolds_power * part.steepness)
        v1, v2 = (self.flow / area(side) for side in part.bores)
        v1, v2 = v1 * (element.shape != "entrance"), v2 * (element.shape != "exit")
        unstated = (self.rig.straight_mm / 2000,) * 2
        friction = sum(
            self._darcy(part, side, fluid) * length / side * v**2 / (2 * G)
            for side, length, v in zip(part.bores, part.lengths or unstated, (v1, v2), strict=True)
            if length
        )
        if element.control_taps:
            friction = sum(self._solve(pipe, fluid)["dh"] for pipe in self._parts_between(*element.control_taps))
            friction = friction or self._darcy(part, bore, fluid) * _CONTROL_BORES * velocity_head
        elif not part.lengths:  # The stand subtracts no friction, so its ξ includes the pipe between the taps.
            xi, friction = xi + friction / velocity_head, 0
        loss = xi * velocity_head
        dh = loss + friction - (v1**2 - v2**2) / (2 * G)
        return {"xi": xi, "dH": loss, "dh": dh, "dh_friction": friction, "v1": v1, "v2": v2, "Re": reynolds}

    def _solve_meter(self, part: Part, meter: Meter, fluid: Fluid) -> dict[str, float]:
        found = {}
        if not meter.taps:
            shown = self.flow * self.shown_share(meter.name)
        else:
            pipe, throat = part.bores
            discharge = 0.96 + 0.01 * part.deviation
            if meter.shape == "orifice_plate":
                mass_flow = max(self.flow, 0.02 * area(pipe)) * fluid.density  # its formula fails in a trickle
                discharge = C_Reader_Harris_Gallagher(
                    pipe, throat, fluid.density, fluid.viscosity * fluid.density, mass_flow, taps="corner"
                )
            dh = (self.flow / (discharge * area(throat))) ** 2 * (1 - (throat / pipe) ** 4) / (2 * G)
            book = meter.default_keys()
            mu, alpha = meter.mu or book["mu"], meter.alpha or book["alpha"]
            constant = mu * area(pipe) * math.sqrt(2 * G / (alpha * ((pipe / throat) ** 4 - 1)))
            shown, found = constant * math.sqrt(dh), {"Cd": float(discharge), "A": constant, "dh": dh}
        return found | {"Q_meter": shown, "error_pct": 100 * (self.flow - shown) / self.flow}
