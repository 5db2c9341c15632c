"""Turns repeats into the core's Readings, each a mean with its uncertainty."""

from hydrostand.core.readings import Readings, area_of
from hydrostand.core.statistics import student
from hydrostand.core.value import Value, stated, stated_mm
from hydrostand_host.readings.rows.grouping import Repeats
from hydrostand_host.readings.vocabulary import FLOW, REACH, RISE, TEMPERATURE, TIME, Role
from hydrostand_host.results import exact


def to_readings(repeats: Repeats, accuracy: dict[str, int]) -> Readings:
    means = {role: _mean(role, values) for role, values in repeats.values.items()}
    flow, temperature = means.get(FLOW), means.get(TEMPERATURE)
    if flow and repeats.flow_bore:  # so that the bore's error drops out of the velocity again
        area = area_of(Readings(accuracy, None, None).bore({"name": "", "kind": "", "bore_mm": [repeats.flow_bore]}))
        flow = flow * (area // Value(area.raw))
    flow_pct = stated(accuracy["flow_pct"]) if repeats.flow_pct is None else exact(repeats.flow_pct)
    readings = Readings(
        accuracy,
        flow and flow.within_pct("flow", flow_pct),
        temperature and temperature.within("temperature", stated(accuracy["temperature_c"])),
    )
    circuit, fitting, setting = repeats.valves
    readings.choice = {"circuit": circuit, "settings": {fitting: setting}}
    if TIME in means:
        readings.time = Value(means[TIME].raw)  # its error is a part of the flow's
    weight, reading_pct = readings.water.weight, stated(accuracy["reading_pct"])
    for role, mean in means.items():
        name, is_pressure = "-".join(role.of), role in repeats.pressures
        if role.kind == "head":
            head = mean // weight if is_pressure else mean
            limit = stated_mm(round(accuracy["head_mm"] * repeats.widenings.get(role, 1)))
            readings.heads[role.of] = head.within(f"head:{name}", limit)
        elif role == REACH:
            readings.keyed["x"] = mean.within("reach", stated_mm(accuracy["reach_mm"]))
        elif role == RISE:
            readings.keyed["dp"] = (mean if is_pressure else mean * weight).within_pct("reading", reading_pct)
        elif role.kind in ("indicator", "counter"):
            readings.keyed[f"flow:{name}"] = mean.within_pct("reading", reading_pct)
    return readings


def _mean(role: Role, values: list[float]) -> Value:
    if len(values) == 1:
        return exact(values[0])
    raws, count = [exact(value).raw for value in values], len(values)
    mean = Value(sum(raws) // count)
    variance = sum((raw - mean.raw) ** 2 for raw in raws) // (count * (count - 1))
    return mean.scattered(":".join(("scatter", role.kind, *role.of)), Value(student(variance, count - 1)))
