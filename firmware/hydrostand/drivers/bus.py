"""An I2C controller that can be freed when a chip holds its data line low."""

from hydrostand import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.drivers.shapes import Machine, Time
    from hydrostand.storage.shapes import PanelWiring

_HALF_CLOCK_US = const(10)


class Bus:
    def __init__(self, machine: "Machine", time: "Time", number: int, wiring: "PanelWiring") -> None:
        """Bus 0 is the sensors', and 1 the display's."""
        pins, role = wiring["pins"], "display" if number else "sensor"
        self._machine, self._time, self._number = machine, time, number
        self._hertz = 1000 * wiring.get("i2c_khz", (400, 400))[number]
        self._scl, self._sda = machine.Pin(pins[role + "_scl"]), machine.Pin(pins[role + "_sda"])
        self.recover()  # a restart may have cut a transfer short

    def is_held(self) -> bool:
        return not self._sda.value()

    def recover(self) -> None:
        """Nine clocks finish whatever byte a chip is sending; then a STOP, and a fresh driver."""
        pin, scl, sda = self._machine.Pin, self._scl, self._sda
        sda.init(pin.OPEN_DRAIN, pin.PULL_UP, value=1)
        scl.init(pin.OPEN_DRAIN, pin.PULL_UP, value=1)
        for line, level in ((scl, 0), (scl, 1)) * 9 + ((scl, 0), (sda, 0), (scl, 1), (sda, 1)):
            line.value(level)
            self._time.sleep_us(_HALF_CLOCK_US)
        self.i2c = self._machine.I2C(self._number, scl=scl, sda=sda, freq=self._hertz)
