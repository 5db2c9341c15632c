"""What the page is told: the stand's build once, and then what can be seen of it at each moment."""

from typing import Any

from hydrostand_host.sim.panel.bench import Bench
from hydrostand_host.sim.piezometers import reading_at, steady_pressure
from hydrostand_host.sim.virtual_stand import BUTTONS
from hydrostand_host.sim.water.circuit import G, circuit_class
from hydrostand_host.stand.check_elements import circuits_of
from hydrostand_host.stand.model import Meter


def build(bench: Bench) -> dict[str, Any]:
    design, tank = bench.stand.file.stand, bench.measuring_tank
    return {
        "name": design.name,
        "name_ru": design.name_ru,
        "language": bench.language,
        "buttons": list(BUTTONS),
        "flipped": design.display.flip,
        "elements": [
            element.model_dump(exclude_none=True) | {"drawing": circuit_class(element.kind).name}
            for element in design.element
        ],
        "circuits": list(bench.circuits),
        "line_circuits": circuits_of(design),
        "has_pump": bench.has_pump,
        "hose_places": list(bench.hose_places),
        "hose_place_taps": bench.hose_places,
        "has_keyed_heads": any(sensor.is_keyed for sensor in bench.sensors),
        "takes_zero": not all(sensor.is_keyed for sensor in bench.sensors),
        "rigs": list(bench.rigs),
        "has_flow_meter": bool(design.flow_meter),
        "has_sensor_bus": bench.has_sensor_bus,
        "has_still_level": bool(bench.highest_level),
        "measuring_tank": {"bottom": tank.bottom, "marked": tank.marked_litres, "brim": tank.brim},
        "faults": [{"kind": switch.kind, "target": switch.target} for switch in bench.switches],
    }


def state(bench: Bench) -> dict[str, Any]:
    stand, plant = bench.stand, bench.plant
    return {
        "speed": bench.fingers.speed,
        "power": stand.board.is_on,
        "screen": [f"{column:x}" for column in stand.hardware.oled.columns()],  # 64 bits are too many for JSON
        "circuit": next(name for name, circuit in bench.circuits.items() if circuit is plant.circuit),
        "rig": next(name for name, rig in bench.rigs.items() if rig == plant.rig),
        "throttle": plant.throttle,
        "flowing": plant.flow > 0,
        "celsius": plant.celsius,
        "hose": "-".join(plant.hose.taps),
        "hose_taps": plant.hose.taps,
        "keyed_gauges": _keyed_gauges(bench),
        "measuring_tank": {"filling": bench.measuring_tank.is_filling, "litres": bench.measuring_tank.litres},
        "faults": [switch.is_on() for switch in bench.switches],
        "line": _line(bench),
        "outlets": _outlets(bench),
        "hammer": _hammer(bench),
    }


def _keyed_gauges(bench: Bench) -> list[dict[str, Any]]:
    """The dials and U-tubes. A plain piezometer is read on the drawing."""
    plant, design = bench.plant, bench.stand.file.stand
    return [
        {
            "name": "-".join(sensor.taps),
            "unit": (sensor.unit or "mm").lower(),
            "reading": reading_at(steady_pressure(plant, sensor), plant, design, sensor, bench.stand.seed),
        }
        for sensor in bench.sensors
        if sensor.is_keyed and (len(sensor.taps) == 2 or sensor.unit not in (None, "mm"))
    ]


def _line(bench: Bench) -> dict[str, Any] | None:
    plant = bench.plant
    if not plant.line:
        return None
    dials = []
    for element in bench.stand.file.stand.element:
        if isinstance(element, Meter) and not element.taps:
            share = plant.shown_share(element.name)
            if element.shape == "indicator":
                dials.append({"litres_a_second": 1000 * plant.line.flow * share})
            else:
                between_marks = bench.measuring_tank.litres_between_marks * share
                dials.append({"litres": 1000 * plant.volume * share, "between_marks": between_marks})
    # A student keys in what these piezometers show, so they must show the faults of their tubes.
    keyed = {tap for sensor in bench.sensors if sensor.is_keyed for tap in sensor.taps}
    heads = plant.line.heads(plant.fluid)
    heads |= {tap: plant.steady_head_in_tube(tap) for tap in keyed & heads.keys()}
    return {
        "level_mm": 1000 * plant.line.level,
        "level_share": plant.line.level / bench.highest_level if bench.highest_level else 1,
        "heads_mm": {tap: 1000 * head for tap, head in heads.items()},
        "open_circuit": plant.line.open_circuit,
        "settings": plant.line.settings,
        "is_pump_on": plant.line.is_pump_on,
        "dials": dials,
    }


def _outlets(bench: Bench) -> dict[str, Any] | None:
    tank = bench.plant.tank
    if not tank:
        return None
    return {
        "in_use": tank.in_use,
        "level_mm": 1000 * tank.level,
        "zero_mark_mm": 1000 * tank.zero_mark,
        "reach_mm": 1000 * tank.reach() if tank.flow else 0,
    }


def _hammer(bench: Bench) -> dict[str, Any] | None:
    plant, pipeline = bench.plant, bench.plant.pipeline
    if not pipeline:
        return None
    kpa_per_metre = plant.fluid.density * G / 1000
    return {
        "kpa": plant.head(pipeline.tap) * kpa_per_metre,
        "supply_kpa": pipeline.level * kpa_per_metre,
        "last_rise_kpa": next((surge["dp"] / 1000 for surge in pipeline.truth(plant.fluid).values()), None),
    }
