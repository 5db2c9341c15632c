"""The thermistor, read through the ADC's factory calibration and averaged over a second."""

from hydrostand import const
from hydrostand.core import ADC_LINEAR_MV
from hydrostand.core.thermistor import millicelsius

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from machine import ADC

    from hydrostand.core.shapes import Thermistor as Constants

_EVERY_MS = const(125)
_AVERAGED = const(8)


class Thermistor:
    def __init__(self, adc: "ADC", constants: "Constants") -> None:
        self.adc, self._constants = adc, constants
        self._microvolts: int | None = None
        self._converted: tuple[int | None, int | None] = (None, None)
        self._due = self._sum = self._count = 0
        self.lacks_adc = False
        self._read()

    def poll(self, now: int) -> None:
        if now >= self._due:
            self._due = now + _EVERY_MS
            self._read()

    def _read(self) -> None:
        try:
            microvolts = self.adc.read_uv()
        except OSError:  # an early chip, with no reference voltage in its eFuse
            microvolts, self.lacks_adc = 0, True
        # A shorted or open thermistor reads outside the ADC's linear range, but not as exactly zero or full scale.
        lowest, highest = ADC_LINEAR_MV
        if not lowest <= microvolts // 1000 <= highest:
            self._microvolts, self._sum, self._count = None, 0, 0
            return
        self._sum += microvolts
        self._count += 1
        if self._count == _AVERAGED or self._microvolts is None:
            self._microvolts = self._sum // self._count
            self._sum = self._count = 0

    def millicelsius(self) -> "int | None":
        """None if the thermistor has failed. The logarithm is slow, so it is calculated only on demand."""
        microvolts, reading = self._converted
        if microvolts != self._microvolts:
            reading = None if self._microvolts is None else millicelsius(self._constants, self._microvolts)
            self._converted = (self._microvolts, reading)
        return reading
