"""The thermistor, read through the ADC's factory calibration and averaged over a second."""

from hydrostand import const
from hydrostand.core import ADC_LINEAR_MV
from hydrostand.core.thermistor import millicelsius

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from machine import ADC

_EVERY_MS = const(125)
_AVERAGED = const(8)


class Thermistor:
    def __init__(self, adc: "ADC", constants: "dict[str, Any]") -> None:
        self.adc, self._constants = adc, constants
        self.millicelsius: int | None = None
        self.failed = False
        self._due = self._sum = self._count = 0

    def poll(self, now: int) -> None:
        if now < self._due:
            return
        self._due = now + _EVERY_MS
        microvolts = self.adc.read_uv()
        # Shorted or open, it leaves the ADC's linear range; neither reads as zero or as full scale.
        self.failed = not ADC_LINEAR_MV[0] <= microvolts // 1000 <= ADC_LINEAR_MV[1]
        if self.failed:
            self.millicelsius, self._sum, self._count = None, 0, 0
            return
        self._sum += microvolts
        self._count += 1
        if self._count == _AVERAGED or self.millicelsius is None:
            self.millicelsius = millicelsius(self._constants, self._sum // self._count)
            self._sum = self._count = 0
