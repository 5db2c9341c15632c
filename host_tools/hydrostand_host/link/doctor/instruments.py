"""The water's thermometer and the pulse inputs."""

from collections.abc import Iterator

from hydrostand.core import ADC_LINEAR_MV
from hydrostand_host.link.board_config import BoardConfig
from hydrostand_host.link.doctor.findings import Finding, fault, note, ok
from hydrostand_host.results import Json
from hydrostand_host.sensor_types import sensor_type

_LIKELY_C = (2, 45)
# The keys are the values of `problem` in the firmware's driver.
_PROBE_PROBLEMS = {
    "absent": "Nothing answers on {pin}. Check its three wires, and the 4.7 kΩ resistor from that pin to 3V3.",
    "zeros": "It gives only zeros, so {pin} is shorted to ground. Look for water in the probe or its connector.",
    "crc": "Its data on {pin} fail the CRC. Fit only one probe, shorten its cable, and check the 4.7 kΩ resistor.",
    "power": "It answers on {pin} but does not measure: it gives 85 °C, or an impossible value. Wire its VDD to 3V3.",
}


def _check_probe(config: BoardConfig, sensed: Json) -> Finding:
    pin = f"GPIO {config.wiring['pins']['one_wire']}"
    problem = _PROBE_PROBLEMS.get(sensed["probe_problem"], "").format(pin=pin)
    if sensed["mC"] is None:
        return fault("DS18B20", problem or f"It gave no reading in time, on {pin}. Fix the other faults first.")
    celsius = sensed["mC"] / 1000
    if problem:
        return note("DS18B20", f"{celsius:.1f} °C, but not every reading is good. {problem}")
    if not _LIKELY_C[0] <= celsius <= _LIKELY_C[1]:
        return note("DS18B20", f"{celsius:.1f} °C (on {pin}) is unlikely. Compare it with a thermometer.")
    return ok("DS18B20", f"{celsius:.1f} °C; {pin}")


def check_thermistor(config: BoardConfig, sensed: Json) -> Finding:
    if "thermistor" not in config.wiring:
        return ok("temperature", "It is keyed in.")
    if "type" in config.wiring["thermistor"]:
        return _check_probe(config, sensed)
    millivolts = sensed["thermistor_mv"]
    if millivolts is None:
        problem = "This early ESP32 has no reference voltage in its eFuse, so MicroPython cannot read its ADC"
        return fault(
            "ADC", f"{problem}: the board cannot measure the temperature, Re or a water hammer. Use a newer board."
        )
    seen = f"{millivolts} mV on GPIO {config.wiring['pins']['thermistor']}"
    if sensed["mC"] is None and millivolts > sum(ADC_LINEAR_MV) / 2:
        return fault("thermistor", f"Its circuit is open: {seen}. Check its two wires, to that pin and to ground.")
    if sensed["mC"] is None:
        return fault("thermistor", f"It is shorted, or its series resistor has no supply: {seen}. Look for water.")
    celsius = sensed["mC"] / 1000
    if not _LIKELY_C[0] <= celsius <= _LIKELY_C[1]:
        return note("thermistor", f"{celsius:.1f} °C ({seen}) is unlikely. Check [thermistor] in the stand file.")
    return ok("thermistor", f"{celsius:.1f} °C; {seen}")


def _pulse_inputs(config: BoardConfig) -> list[tuple[str, str, Json]]:
    """Each one's name, its pin's role and its description, in the order of the firmware's timers."""
    stand = config.stand
    meter = [("flow meter", "flow", stand["flow_meter"])] if "flow_meter" in stand else []
    return meter + [(counter["element"], f"pulse_{unit}", counter) for unit, counter in enumerate(stand["counters"], 1)]


def pulse_wait_ms(config: BoardConfig) -> int:
    return max((sensor_type(meter["type"]).pulse_wait_ms for *_, meter in _pulse_inputs(config)), default=0)


def check_pulses(config: BoardConfig, sensed: Json, flowing: bool) -> Iterator[Finding]:
    seconds = sensed["ms"] / 1000
    for (name, role, _), pulses in zip(_pulse_inputs(config), sensed["pulses"], strict=True):
        if role == "flow" and "loop" in config.wiring:
            continue  # It is on the sensor bus, and is checked there.
        seen = f"in {seconds:.1f} s on GPIO {config.wiring['pins'][role]}"
        if pulses:
            yield ok(name, f"pulses: {pulses} {seen}")
        elif flowing:
            yield fault(name, f"No pulse {seen}. Check its supply, its signal wire and the level shifter.")
        else:
            yield note(name, f"No pulse {seen}, as with still water. To test it, open the flow and add --flowing.")
