"""Runs on MicroPython: captures and sensor visits with the heap locked, on parts that allocate nothing themselves."""

import gc
from array import array

import micropython

from hydrostand.drivers import abp2, ads1115, ms5837
from hydrostand.drivers.tca9548a import Multiplexers
from hydrostand.measure import capture
from hydrostand.measure.sampler import Sampler, Station
from hydrostand.system.clock import Clock

LAST_TICK = 0x3FFFFFFF
PROM = (0x8000, 46372, 43981, 29059, 27842, 31553, 28165)


class Time:
    """Ticks that wrap at 2**30. No sum here leaves the small integers."""

    def __init__(self, start):
        self.ticks, self.elapsed, self.wraps = start, 0, 0

    def spend(self, microseconds):
        later = self.ticks_add(self.ticks, microseconds)
        self.wraps += later < self.ticks
        self.ticks = later
        self.elapsed += microseconds

    def ticks_us(self):
        self.spend(100)
        return self.ticks

    def ticks_ms(self):
        return self.elapsed // 1000

    def ticks_add(self, ticks, delta):
        return (ticks - LAST_TICK - 1 + delta) & LAST_TICK

    def ticks_diff(self, later, earlier):
        ahead = (later - earlier) & LAST_TICK
        return ahead - LAST_TICK - 1 if ahead > LAST_TICK >> 1 else ahead


class Transducer:
    def __init__(self, time, scene):
        self.time, self.scene, self.reads = time, scene, 0
        self.millivolts = array("H", scene["millivolts"])

    def read_uv(self):
        millivolts = self.millivolts[min(self.reads, len(self.millivolts) - 1)]
        self.reads += 1
        if self.reads == self.scene.get("stall_at"):
            self.time.spend(self.scene["stall_us"])
        self.time.spend(self.scene.get("read_us", 0))
        return millivolts * 1000 + (self.scene.get("big_integer", 0) and (LAST_TICK + millivolts) % 2)

    def chores(self):
        return self.reads >= self.scene.get("cancel_at", LAST_TICK)


def locked(work):
    micropython.heap_lock()
    try:
        return work()
    except MemoryError:
        return "allocated"
    finally:
        micropython.heap_unlock()


def captured(scene):
    time, buffer = Time(scene["ticks"]), capture.new_buffer()
    adc = Transducer(time, scene)
    chores = adc.chores
    outcome = locked(lambda: capture.capture(adc, time, buffer, 100, chores))
    return {"outcome": outcome, "buffer": list(buffer), "reads": adc.reads, "us": time.elapsed, "wraps": time.wraps}


class Bus:
    """Answers as a good chip of each type, at the top of its range."""

    def __init__(self):
        self.i2c, self.converting, self.command, self.config = self, 0, 0, 0

    def writeto(self, address, data):
        if address == 0x48:
            self.config = data[1]
        elif address == 0x76:
            self.command = data[0]
            self.converting = data[0] or self.converting
        return len(data)

    def readfrom_into(self, address, reply):
        if address == 0x28:
            reply[0], reply[1], reply[2], reply[3] = 0x40, 0xE6, 0x66, 0x66
            return
        word = PROM[self.command - 0xA0 >> 1] if self.command else 6465444 if self.converting == 0x48 else 7928000
        for place in range(len(reply)):
            reply[-1 - place] = word >> 8 * place & 0xFF

    def readfrom_mem_into(self, address, register, reply):
        reply[0], reply[1] = self.config if register else 0x5D, 0xC0


def visited(scene):
    driver, address = {"abp2": (abp2, 0x28), "ms5837": (ms5837, 0x76), "ads1115": (ads1115, 0x48)}[scene["chip"]]
    bus, stations, scales = Bus(), [], []
    sensor = {"range_kpa": [0, 20_000_000], "signal_v": [500_000, 3_000_000]}
    for index in range(scene["count"]):
        chip = driver.Chip(bus, address)
        scales.append(chip.add(index, sensor, 0) + (0, 1000))  # noqa: RUF005
        stations.append(Station(chip, 0x70 + index // 8, index % 8))
    time = Time(0)
    sampler = Sampler(Clock(time), bus, Multiplexers(bus, [0x70, 0x71], None, time), stations, scales)

    def visit():
        for _ in range(scene["samples"] * chip.steps):
            sampler.visit(0)

    sampler.want()
    visit()  # the first sets each chip up
    sampler.restart_batch()
    before = gc.mem_alloc()
    outcome = locked(visit) if scene["locked"] else visit()
    allocated = gc.mem_alloc() - before
    sampler.poll(500)
    return {"outcome": outcome, "bytes": allocated, "means": list(sampler.means)}


def main(scenes):
    return [visited(scene) if "chip" in scene else captured(scene) for scene in scenes]
