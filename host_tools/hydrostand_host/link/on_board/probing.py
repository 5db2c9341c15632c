"""Finds which chips answer on the sensor bus, one branch at a time."""

import time

import machine

from hydrostand.drivers.bus import Bus
from hydrostand.drivers.tca9548a import Multiplexers

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from hydrostand_host.link.on_board.base import alive


def answers(bus: Bus, address: int, data: bytes = b"") -> bool:
    alive()
    try:
        bus.i2c.writeto(address, data)
    except OSError:
        return False
    return True


def others_on(bus: Bus) -> "list[int]":
    """The addresses that answer. `scan` is not used, because on a bad bus it takes longer than the host waits."""
    return [address for address in range(0x08, 0x78) if answers(bus, address)]


def obeys_reset(bus: Bus, muxes: "Any", address: int, channel: int) -> bool:
    selection = bytearray(1)
    muxes.select(address, channel)
    muxes.pulse_reset()
    bus.i2c.readfrom_into(address, selection)
    muxes.close_all()
    return not selection[0]


def is_coarse(bus: Bus, address: int) -> bool:
    """Whether the chip is an ADS1015, whose four low bits are always zero.

    Each input is read at several gains, so that a real ADS1115 does not give zeros by chance.
    """
    reply, low_bits, any_bits = bytearray(2), 0, 0
    for config in range(0xC1, 0x100, 2):
        if config & 0x0E < 8:
            bus.i2c.writeto(address, bytes((1, config, 0xE3)))
            time.sleep_ms(3)  # type: ignore[attr-defined]
            bus.i2c.readfrom_mem_into(address, 0, reply)
            any_bits |= reply[0] | reply[1]
            low_bits |= reply[1] & 15
    return bool(any_bits) and not low_bits


def probe(wiring: "Any") -> "dict[str, Any]":
    """For each place: "ok", "shorted", "unreached", or the addresses that answer instead."""
    ticks: Any = time
    bus, pins, places = Bus(machine, ticks, 0, wiring), wiring["pins"], wiring["places"]
    addresses = sorted({place[1] for place in places if place[1]})
    muxes: Any = None
    if addresses:
        muxes = Multiplexers(bus, addresses, machine.Pin(pins["mux_reset"], machine.Pin.OUT, value=1), ticks)
        muxes.pulse_reset()
        bus.recover()
    held = [role for role in ("sensor_scl", "sensor_sda") if not machine.Pin(pins[role]).value()]
    found: dict[str, Any] = {"held": held, "dead": [], "deaf": [], "places": [], "coarse": []}
    if held:
        found["places"] = ["unreached" if place[0] else "ok" for place in places]
        return found
    found["dead"] = [address for address in addresses if not answers(bus, address, b"\x00")]
    for address, mux, channel, analogue_input in places:
        state: Any = "ok"
        if address and (mux in found["dead"] or bus.is_held()):
            state = "unreached"
        elif address:
            if mux:
                muxes.select(mux, channel)
            # A branch that is shorted on either line hides its own multiplexer too.
            if bus.is_held() or (mux and not answers(bus, mux)):
                state = "shorted"
                if muxes:
                    muxes.pulse_reset()
                bus.recover()
            elif not answers(bus, address):
                state = [other for other in others_on(bus) if other not in addresses]
            else:
                if analogue_input is not None and is_coarse(bus, address):
                    found["coarse"].append(len(found["places"]))
                if mux and mux not in found["deaf"] and not obeys_reset(bus, muxes, mux, channel):
                    found["deaf"].append(mux)
        found["places"].append(state)
    if muxes:
        muxes.pulse_reset()
    return found
