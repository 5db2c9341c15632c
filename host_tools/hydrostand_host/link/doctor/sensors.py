"""The sensor bus, its multiplexers, and each pressure sensor or analogue readout."""

import statistics
from collections.abc import Iterator
from typing import Any

from hydrostand.core.signals import sensor_name
from hydrostand.measure.sampler import ALARM, BELOW_RANGE, NO_READING, OUT_OF_RANGE
from hydrostand_host.link.board_config import BoardConfig
from hydrostand_host.link.doctor.findings import Finding, addresses, fault, i2c_wires, note, ok
from hydrostand_host.link.session import Session
from hydrostand_host.results import Json
from hydrostand_host.sensor_types import sensor_type

_BUS_WIRING_KEYS = ("pins", "i2c_khz")
_NOISY_SHARE_OF_SPAN = 0.003  # assumed: 20 Pa on a 1 psi sensor
_BROKEN_UA, _LOW_ALARM_UA, _CEILING_UA, _HIGH_ALARM_UA = 1000, 3700, 20_250, 20_750  # as the drivers judge a loop


def _places(config: BoardConfig) -> list[list[Any]]:
    """The bus addresses of the sensors, and then that of a 4 to 20 mA flow meter."""
    loop = config.wiring.get("loop")
    return [*config.wiring["places"], *([[loop[0], None, None, loop[1]]] if loop else [])]


def probe_bus(session: Session, config: BoardConfig) -> Json:
    places = _places(config)
    if not any(address for address, *_ in places):
        return {"held": [], "dead": [], "deaf": [], "places": ["ok"] * len(places)}
    session.load("probing")
    wiring = {key: config.wiring[key] for key in _BUS_WIRING_KEYS if key in config.wiring}
    found: Json = session.call("probe", wiring | {"places": places})
    return found


def check_bus(config: BoardConfig, probed: Json, recoveries: int) -> Iterator[Finding]:
    pins, places = config.wiring["pins"], _places(config)
    if not any(address for address, *_ in places):
        return
    wires = i2c_wires(pins, "sensor")
    for role in probed["held"]:
        yield fault(
            "sensor bus",
            f"{role[-3:].upper()} on GPIO {pins[role]} stays low, so no sensor on it was checked. Look for a short "
            "to ground, a wet connector or a missing pull-up; unplug the modules one at a time.",
        )
    if probed["held"]:
        return
    if recoveries:
        yield fault(
            "sensor bus", f"It was stuck and had to be reset ({recoveries} times). Check {wires}, and any fault below."
        )
    else:
        yield ok("sensor bus", wires)
    for mux in sorted({mux for _, mux, *_ in places if mux}):
        part, reset = f"multiplexer {mux:#04x}", f"RESET on GPIO {pins['mux_reset']}"
        if mux in probed["dead"]:
            yield fault(part, f"It does not answer. Check its power, its address pins, {reset}, {wires}.")
        elif mux in probed["deaf"]:
            yield fault(part, f"It ignores {reset}, so one shorted sensor would stop all the others. Check that wire.")
        else:
            yield ok(part, "answers")


def check_sensors(config: BoardConfig, probed: Json, means: list[list[int]]) -> Iterator[Finding]:
    for index, (sensor, place) in enumerate(zip(config.stand["sensors"], config.wiring["places"], strict=False)):
        if place[0] and probed["held"]:
            continue
        state = probed["places"][index]
        name, where = sensor_name(sensor), _describe_place(place, config.wiring["pins"])
        coarse_chip_fault = sensor_type(sensor["type"]).coarse_chip_fault
        if coarse_chip_fault and index in probed.get("coarse", ()):
            yield fault(name, coarse_chip_fault.format(where=where))
        elif state == "ok":
            yield _judge_readings(name, sensor, where, [batch[index] for batch in means])
        else:
            yield fault(name, _why_absent(state, where, place, config.wiring["pins"]))


def check_loop_meter(config: BoardConfig, probed: Json, microamps: int | None, flowing: bool) -> Finding:
    name, meter, pins, places = "flow meter", config.stand["flow_meter"], config.wiring["pins"], _places(config)
    where, state = _describe_place(places[-1], pins), probed["places"][-1]
    if state != "ok":
        return fault(name, _why_absent(state, where, places[-1], pins))
    if len(places) - 1 in probed["coarse"]:
        return fault(name, sensor_type(meter["type"]).coarse_chip_fault.format(where=where))
    if microamps is None:
        return fault(name, f"It gives no reading, at {where}. Check the converter's type and power.")
    seen = f"{microamps / 1000:.2f} mA at {where}"
    if microamps < _BROKEN_UA:
        return fault(name, f"The loop is broken: {seen}. Check the meter's supply, its two wires and the shunt.")
    if not _LOW_ALARM_UA < microamps < _HIGH_ALARM_UA:
        return fault(name, f"It signals a fault: {seen}. Read the meter's own display, and check `shunt_ohm`.")
    if microamps > _CEILING_UA:
        return fault(name, f"The flow is above its range: {seen}. Lower the flow, and check `shunt_ohm`.")
    if microamps >= config.wiring["loop"][3]:
        litres = (microamps - 4000) / 16_000 * meter["range_l_min"][1] / 1e6
        still = "" if flowing else "; if the water is still, check `shunt_ohm` and the meter's zero"
        return ok(name, f"{litres:.2f} L/min; {seen}{still}")
    if flowing:
        return fault(name, f"It shows no flow: {seen}. Check the direction in which it is fitted, and `cutoff_pct`.")
    return ok(name, f"no flow; {seen}")


def _describe_place(place: list[Any], pins: dict[str, int]) -> str:
    address, mux, channel, analogue_input = place
    if not address:
        return f"GPIO {pins['transducer']}"
    where = f"address {address:#04x}"
    where = where if analogue_input is None else f"input A{analogue_input} of {where}"
    return f"{where} on channel {channel} of multiplexer {mux:#04x}" if mux else where


def _why_absent(state: str | list[int], where: str, place: list[Any], pins: dict[str, int]) -> str:
    _, mux, channel, _ = place
    wires = f"its wires to SD{channel} and SC{channel}" if mux else i2c_wires(pins, "sensor")
    if state == "shorted":
        return f"It holds the bus low, at {where}. Look for water or a short to ground in {wires}."
    if isinstance(state, str):
        return f"It cannot be reached, at {where}. Fix the fault above first."
    instead = f" Something answers at {addresses(state)}: check `address` in the stand file too." if state else ""
    return (
        f"Nothing answers at {where}. "
        f"Check its power and {wires}; for a long cable, lower the speed under [i2c].{instead}"
    )


def _judge_readings(name: str, sensor: Json, where: str, means: list[int]) -> Finding:
    if ALARM in means:
        return fault(name, f"It signals a fault by a current of about 3.6 or 21 mA, at {where}. Check its supply.")
    if OUT_OF_RANGE in means or BELOW_RANGE in means:
        keys = sensor_type(sensor["type"]).scale_keys
        advice = "Check the tap's pressure and the range given." + (f" Check {keys} too." if keys else "")
        return fault(name, f"It reads outside its range, at {where}. {advice}")
    if NO_READING in means:
        how = "no reading" if set(means) == {NO_READING} else "a reading only some of the time"
        suspects = "its supply and its signal wire" if "signal_v" in sensor else "its type and power, or replace it"
        return fault(name, f"It gives {how}, at {where}. Check {suspects}.")
    unit = "Pa" if "taps" in sensor else "mL/s"
    low, high = sensor.get("range_kpa") or sensor["range_l_s"]  # in thousandths of that unit
    level, noise = statistics.fmean(means) / 100, statistics.stdev(means) / 100
    reading = f"{level:.0f} {unit}, noise {noise:.1f} {unit}"
    if noise > _NOISY_SHARE_OF_SPAN * (high - low) / 1000:
        return note(name, f"{reading}, which is high. If the water is still, bleed the tap and check {where}.")
    return ok(name, f"{reading}; {where}")
