"""An analogue transducer on one of the ESP32's own ADC1 pins. Counts are millivolts."""

from hydrostand.core import ADC_LINEAR_MV
from hydrostand.drivers import FAILED, SATURATED

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from machine import ADC


class Chip:
    steps = 1
    wait_ms = 0

    def __init__(self, adc: "ADC") -> None:
        self.adc = adc

    def add(self, index: int, sensor: "dict[str, Any]", place: list[int]) -> tuple[int, int]:
        self.index, self.indexes = index, (index,)
        return sensor["signal_v"][0] // 1000, sensor["signal_v"][1] // 1000

    def reset(self) -> None:
        pass

    def step(self) -> int:
        millivolts: int = self.adc.read_uv() // 1000
        # A grounded input does not read zero, so anything under the linear range counts as a broken wire.
        return FAILED if millivolts < ADC_LINEAR_MV[0] else SATURATED if millivolts > ADC_LINEAR_MV[1] else millivolts
