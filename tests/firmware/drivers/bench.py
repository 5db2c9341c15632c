"""The chip models on a bus, behind as much of `machine` and `time` as the drivers use."""

import random

from hydrostand_host.sim.chips import i2c
from hydrostand_host.sim.clock import Clock
from hydrostand_host.sim.faults import Faults

SCL, SDA, RESET = 18, 19, 23


class Bench:
    """Stands in for both modules, and for the I2C object."""

    def __init__(self):
        self.clock, self.faults, self.random = Clock(), Faults(), random.Random(1)
        self.wires, self.i2c = i2c.Bus(self.faults), self
        self.written, self.reset_is_wired = [], True
        self.wires.hertz = 400_000
        bench = self

        class Pin:
            OUT, OPEN_DRAIN, PULL_UP = 3, 7, 2

            def __init__(self, number, *_, **__):
                self.number = number

            def init(self, *_, **__):
                bench.wires.hertz = 0  # the controller loses the pin

            def value(self, level=None):
                if (self.number, level) == (SCL, 0):
                    bench.wires.clock_by_hand()
                if (self.number, level) == (RESET, 0) and bench.reset_is_wired:
                    for multiplexer in bench.wires.multiplexers:
                        multiplexer.lose_power()
                return not bench.wires.is_held()

        self.Pin = Pin

    def I2C(self, number, scl, sda, freq):
        self.wires.hertz = freq
        return self

    def sleep_us(self, microseconds):
        self.clock.advance(self.clock.now + microseconds)

    def ticks_ms(self):
        return self.clock.now // 1000

    def ticks_diff(self, later, earlier):
        return later - earlier

    def _finish(self, result, took, data):
        self.sleep_us(took)
        if result < 0:
            raise OSError(-result)
        return data

    def writeto(self, address, data):
        self.written.append(bytes(data))
        self._finish(*self.wires.write(address, bytes(data)))

    def readfrom_into(self, address, buffer):
        buffer[:] = self._finish(*self.wires.read(address, len(buffer)))

    def readfrom_mem_into(self, address, register, buffer):
        self.writeto(address, [register])
        self.readfrom_into(address, buffer)

    def steps(self, chip, count):
        """Steps the chip, with the shortest wait that a clock of whole milliseconds can give."""
        counts = []
        for _ in range(count):
            counts.append(chip.step())
            self.sleep_us((chip.wait_ms - 1) * 1000)
        return counts


class Scripted:
    """A device that knows nothing of any model: `answer` gets the last bytes written."""

    def __init__(self, address, answer):
        self.address, self._answer, self.heard = address, answer, [b""]

    def error(self):
        return 0

    def write(self, data):
        self.heard.append(data)

    def read(self, count):
        return self._answer(self.heard)[:count]
