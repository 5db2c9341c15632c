"""Flow meters, with a pulse output or a current of 4 to 20 mA."""

import math
import random
from collections.abc import Callable

from hydrostand_host.sim.chips.pins import Pins
from hydrostand_host.sim.clock import SECOND, Clock
from hydrostand_host.sim.faults import Faults
from hydrostand_host.sim.on_board.wire import PHASE_BITS
from hydrostand_host.sim.water.plant import TICK_US
from hydrostand_host.stand.model import FlowMeter

_BEND_SHARE = 0.2  # of the stated accuracy goes to the curve's slope, the rest to its level
_PULSE = 1 << PHASE_BITS
_CHATTER_NS = 2000
_EDGES_IN_CHATTER = 3
_EDGES_IN_BOUNCE = 5
_LOOP_ZERO_MA, _LOOP_NOISE_MA = 0.005, 0.003  # both assumed
LOOP_NAME = "flow meter"  # as in `Faults.alarms`


def factor_curve(meter: FlowMeter, most_flow: float, rng: random.Random) -> Callable[[float], float]:
    """True pulses per m³ against the flow: within the stated accuracy over the stated range."""
    limit = meter.accuracy_pct / 100
    level, bend = rng.uniform(-1, 1) * limit * (1 - _BEND_SHARE), rng.uniform(-1, 1) * limit * _BEND_SHARE
    low, high = [max(rate, 0.01) / 60_000 for rate in meter.range_l_min or (most_flow * 2000, most_flow * 60_000)]

    def per_m3(flow: float) -> float:
        place = 2 * math.log(max(flow, low / 10) / low) / math.log(high / low) - 1
        return meter.pulses_per_litre * 1000 * (1 + level + bend * place)

    return per_m3


def stalling_flow(meter: FlowMeter) -> float:
    """A turbine's rotor stands still below 1 L/min, unless it is made for less. In m³/s."""
    return min([1.0, *(meter.range_l_min or ())]) / 60_000


def loop_volts(meter: FlowMeter, shown: Callable[[], float], faults: Faults, rng: random.Random) -> Callable[[], float]:
    """The voltage on the shunt. `shown` is the flow that the meter finds, in m³/s. A dead meter is a broken wire."""
    assert meter.range_l_min
    top, ohms, zero = meter.range_l_min[1] / 60_000, meter.shunt_ohm or 0, rng.uniform(-1, 1) * _LOOP_ZERO_MA

    def volts() -> float:
        milliamps = min(max(4 + zero + 16 * shown() / top + rng.gauss(0, _LOOP_NOISE_MA), 3.8), 20.5)  # NAMUR NE43
        if LOOP_NAME in faults.alarms:
            milliamps = 4 + 16 * faults.alarms[LOOP_NAME]
        return 0.0 if faults.meter_dead else milliamps * ohms / 1000

    return volts


class PulseMeter:
    def __init__(
        self, per_m3: Callable[[float], float], clock: Clock, faults: Faults, reed: Pins | None, pin: int
    ) -> None:
        """A reed switch changes its pin's level. A Hall sensor is read only through the pulse counter."""
        self.per_m3, self._clock, self._faults, self._reed, self._pin = per_m3, clock, faults, reed, pin
        self._turns, self._hertz, self._since = 0.6, 0.0, 0
        self._phase = self._pace = 0  # the same in integers, so that the interpreter can reproduce the count exactly

    def turns(self) -> float:
        return self._turns + self._hertz * (self._clock.now - self._since) / SECOND

    @property
    def works_a_contact(self) -> bool:
        return self._reed is not None

    def follow(self, flow: float) -> None:
        """Called at each tick of the water."""
        self._turns, self._since = self.turns(), self._clock.now
        self._hertz = 0 if self._faults.meter_dead or flow <= 0 else flow * self.per_m3(flow)
        self._phase, self._pace = int(self._turns * _PULSE), int(self._hertz * _PULSE / SECOND)
        if self._reed and self._hertz:
            end = self._turns + self._hertz * TICK_US / SECOND
            for half in range(math.floor(2 * self._turns) + 1, math.floor(2 * end) + 1):
                at = self._since + round((half / 2 - self._turns) / self._hertz * SECOND)
                self._reed.switch(self._pin, half % 2 == 0, at)

    def add_stray_pulse(self) -> None:
        """Interference that is long enough to pass the counter's filter."""
        self._turns += 1

    def counted(self, filter_ns: int) -> tuple[int, int, int]:
        """The count that the ESP32's pulse counter gives, the phase and the pace. The pace is -1 if it miscounts."""
        pulses, phase = divmod(self._phase + self._pace * (self._clock.now - self._since), _PULSE)
        if self._reed or (self._faults.chatter and filter_ns < _CHATTER_NS):
            return pulses * (_EDGES_IN_BOUNCE if self._reed else _EDGES_IN_CHATTER), 0, -1
        return pulses, phase, self._pace
