"""A 4 to 20 mA flow meter on an ADS1115 of its own. Its flow is added up into pulses, so it is timed like any meter.

The sampler does not read it, because the flow is needed even while no pressure is being sampled.
"""

from hydrostand import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.drivers.bus import Bus

_RESULT = const(0)
_CONFIG = const(1)
_START_A0 = const(0xC3)  # start, A0 against ground, 4.096 V, single shot
_SLOWEST_RATE = const(0x03)  # The chip averages for 125 ms, and its clock may be 10 % slow.
_EVERY_MS = const(140)
_RETRY_MS = const(2000)
_LONGEST_GAP_MS = const(10_000)  # so that the sum stays a small integer
# In µA. The meter stops at 3.8 and 20.5 mA, and signals a fault by 3.6 or 21 mA (NAMUR NE43).
_LOW_ALARM = const(3700)
_NO_FLOW = const(4000)
_CEILING = const(20_250)
_PULSE = const(32_000)  # µA times ms, so 20 mA gives 500 pulses a second. The host's factor depends on this.
# After a fault the pulses stay away for longer than `silence_ms`. A shorter gap would be timed as a lower flow.
_READINGS_AFTER_FAULT = const(18)


class Meter:
    silence_ms = 2000
    stray_pulses = 3

    def __init__(self, bus: "Bus", address: int, pin: int, count_at_20_ma: int, cutoff_ua: int) -> None:
        self._bus, self._address, self._at_20_ma, self._cutoff = bus, address, count_at_20_ma, cutoff_ua
        self._command, self._reply = bytes((_CONFIG, _START_A0 + (pin << 4), _SLOWEST_RATE)), bytearray(2)
        self.microamps: int | None = None  # None while the converter gives no reading
        self._started = self._has_waited = False
        self._pulses = self._sum = self._rate = self._polled = self._due = self._distrust = 0

    def count(self, now: int) -> int:
        self._sum += self._rate * min(now - self._polled, _LONGEST_GAP_MS)
        self._pulses += self._sum // _PULSE
        self._sum %= _PULSE
        self._polled = now
        if now >= self._due:
            self._due = now + _EVERY_MS
            try:
                self._step()
            except OSError:
                self._started, self._due = False, now + _RETRY_MS
                self._judge(None)
                if self._bus.is_held():
                    self._bus.recover()
        return self._pulses

    def _step(self) -> None:
        i2c, reply = self._bus.i2c, self._reply
        if self._bus.is_held():  # A transfer would block the loop until it times out.
            raise OSError
        if self._started:
            i2c.readfrom_mem_into(self._address, _CONFIG, reply)
            if reply[0] == self._command[1] & 0x7F and not self._has_waited:
                self._has_waited = True  # It is still converting, because it was started late in a pass of the loop.
                return
            if reply[0] == self._command[1]:
                i2c.readfrom_mem_into(self._address, _RESULT, reply)
                count = 0 if reply[0] & 0x80 else reply[0] << 8 | reply[1]
                self._judge((count * 20_000 + self._at_20_ma // 2) // self._at_20_ma)
            else:  # It has lost power or it hangs, so its result is not the flow.
                self._judge(None)
        i2c.writeto(self._address, self._command)
        self._started, self._has_waited = True, False

    def _judge(self, microamps: "int | None") -> None:
        self.microamps, self._rate = microamps, 0
        if microamps is None or not _LOW_ALARM < microamps <= _CEILING:
            self._distrust = _READINGS_AFTER_FAULT
        elif self._distrust:
            self._distrust -= 1
        elif microamps >= self._cutoff:
            self._rate = microamps - _NO_FLOW
