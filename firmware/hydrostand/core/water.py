"""Water at one atmosphere from 0 to 80 °C. Each polynomial is a fit to IAPWS-95 in T/100, good to 0.001 %."""

from hydrostand import const
from hydrostand.core import ATMOSPHERE_PA
from hydrostand.core.fixed import BITS
from hydrostand.core.flags import Unavailable
from hydrostand.core.value import MILLION, Value, ratio

G = ratio(981, 100)
TWO_G = G * 2
WARMEST_C = 80

_WEATHER_PA = const(5000)  # the atmosphere is not measured
_DENSITY = const((16949060, -52073607, 73324821, -85903737, 6446714, 999847322))  # mg/m³
_FLUIDITY = const((136623, -363182, 322664, -513600, 1315791, 1948309, 558023))  # 1/ν, s/m²
_VAPOUR = const((-3107112, 8172255, 20069094, 30446595, 26473318, 14308863, 4441733, 611211))  # mPa
_SOUND = const((41659813, -163493963, 340695793, -581257727, 503662126, 1402391447))  # µm/s


def _fitted(coefficients: tuple[int, ...], per_unit: int, celsius: Value) -> Value:
    x = celsius.raw // 100
    total = slope = 0
    for coefficient in coefficients:
        slope = (slope * x >> BITS) + total
        total = (total * x >> BITS) + (coefficient << BITS)
    return celsius.through(total // per_unit, slope // (100 * per_unit))


def is_covered(celsius: Value) -> bool:
    return not (celsius < 0 or celsius > WARMEST_C)


class Water:
    """Water's properties. With no temperature only the density is available, and its U covers 0 to 40 °C."""

    def __init__(self, celsius: "Value | None") -> None:
        if celsius is not None and not is_covered(celsius):
            raise Unavailable("out_of_range")
        self._celsius = celsius
        self.density = _fitted(_DENSITY, MILLION, celsius or ratio(20).within("temperature", ratio(20)))
        self.weight = self.density * G  # pascals per metre of head
        self._fluidity = celsius and _fitted(_FLUIDITY, 1, celsius)
        self._suction: Value | None = None

    def reynolds(self, velocity: Value, bore: Value) -> Value:
        if self._fluidity is None:
            raise Unavailable("no_temperature")
        return velocity * bore * self._fluidity

    def vapour_pressure(self) -> Value:
        return _fitted(_VAPOUR, 1000, self._temperature())

    def suction_head(self) -> Value:
        """How far below atmospheric pressure the water boils, as a head."""
        if self._suction is None:
            atmosphere = ratio(ATMOSPHERE_PA).within("atmosphere", ratio(_WEATHER_PA))
            self._suction = (atmosphere - self.vapour_pressure()) // self.weight
        return self._suction

    def sound_speed(self) -> Value:
        return _fitted(_SOUND, MILLION, self._temperature())

    def _temperature(self) -> Value:
        if self._celsius is None:
            raise Unavailable("no_temperature")
        return self._celsius
