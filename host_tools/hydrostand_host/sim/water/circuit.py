"""What all circuits share."""

import math
import random
from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cache
from pkgutil import resolve_name
from typing import ClassVar

from iapws import IAPWS97

from hydrostand_host.element_kinds import element_kind
from hydrostand_host.stand.model import Accuracy, Stand

G = 9.81
ATMOSPHERE_PA = 101_325
THROTTLE_LAG_S = 0.4

Truth = dict[str, dict[str, float]]  # by element, then by the key of the results


@dataclass(frozen=True)
class Fluid:
    density: float
    viscosity: float  # kinematic
    sound: float
    vapour_pa: float


@cache
def fluid_at(celsius: float) -> Fluid:
    kelvin = celsius + 273.15
    water = IAPWS97(T=kelvin, P=ATMOSPHERE_PA / 1e6)
    return Fluid(float(water.rho), float(water.nu), float(water.w), float(IAPWS97(T=kelvin, x=0).P) * 1e6)


def area(bore: float) -> float:
    return math.pi * bore**2 / 4


class Workshop:
    """Makes parts to within the stand's stated accuracy. Sizes go in as mm and come out as m."""

    def __init__(self, accuracy: Accuracy, rng: random.Random, has_pump: bool = False) -> None:
        self.accuracy, self.rng, self.has_pump = accuracy, rng, has_pump

    def near(self, value: float, limit: float) -> float:
        return value + self.rng.uniform(-limit, limit)

    def bore(self, millimetres: float) -> float:
        return self.near(millimetres, min(self.accuracy.bore_mm, millimetres / 2)) / 1000

    def length(self, millimetres: float) -> float:
        return self.near(millimetres, self.accuracy.length_mm) / 1000


class Circuit(ABC):
    """The water in all the elements whose kinds name this class in the table of element kinds."""

    name: ClassVar[str]  # on the panel
    flow = 0.0
    level = 0.0  # the head with the flow shut, m
    most_flow: float

    @abstractmethod
    def __init__(self, stand: Stand, workshop: Workshop) -> None: ...

    def step(self, seconds: float, throttle: float, fluid: Fluid) -> None:
        wanted = throttle * self.most_flow
        self.flow += (wanted - self.flow) * -math.expm1(-seconds / THROTTLE_LAG_S)
        if abs(wanted - self.flow) < 1e-4 * self.most_flow:
            self.flow = wanted

    @abstractmethod
    def heads(self, fluid: Fluid) -> dict[str, float]:
        """The piezometric head at each tap, m."""

    def velocity_heads(self) -> dict[str, float]:
        """The velocity head at each tap where it matters, m."""
        return {}

    @abstractmethod
    def truth(self, fluid: Fluid) -> Truth: ...


def circuit_class(kind: str) -> type[Circuit]:
    found: type[Circuit] = resolve_name(element_kind(kind).circuit)
    return found
