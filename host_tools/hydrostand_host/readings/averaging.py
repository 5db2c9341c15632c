"""Turns repeats into the core's Readings, each a mean with its uncertainty."""

from hydrostand.core.readings import Readings
from hydrostand.core.statistics import student
from hydrostand.core.value import Value, stated, stated_mm
from hydrostand_host.readings.runs import Repeats
from hydrostand_host.readings.vocabulary import FLOW, REACH, RISE, TEMPERATURE, TIME, Role
from hydrostand_host.results import exact


def to_readings(repeats: Repeats, accuracy: dict[str, int]) -> Readings:
    means = {role: _mean(role, values) for role, values in repeats.values.items()}
    flow, temperature = means.get(FLOW), means.get(TEMPERATURE)
    readings = Readings(
        accuracy,
        flow and flow.within_pct("flow", stated(accuracy["flow_pct"])),
        temperature and temperature.within("temperature", stated(accuracy["temperature_c"])),
    )
    if TIME in means:
        readings.time = Value(means[TIME].raw)  # its error is a part of the flow's
    weight, reading_pct = readings.water.weight, stated(accuracy["reading_pct"])
    for role, mean in means.items():
        name, is_pressure = "-".join(role.of), role in repeats.pressures
        if role.kind == "head":
            head = mean // weight if is_pressure else mean
            readings.heads[role.of] = head.within(f"head:{name}", stated_mm(accuracy["head_mm"]))
        elif role == REACH:
            readings.keyed["x"] = mean.within("reach", stated_mm(accuracy["reach_mm"]))
        elif role == RISE:
            readings.keyed["dp"] = (mean if is_pressure else mean * weight).within_pct("reading", reading_pct)
        elif role.kind in ("indicator", "counter"):
            readings.keyed[f"flow:{name}"] = mean.within_pct("reading", reading_pct)
    return readings


def _mean(role: Role, values: list[float]) -> Value:
    raws, count = [exact(value).raw for value in values], len(values)
    mean = Value(sum(raws) // count)
    if count == 1:
        return mean
    variance = sum((raw - mean.raw) ** 2 for raw in raws) // (count * (count - 1))
    return mean.scattered(":".join(("scatter", role.kind, *role.of)), Value(student(variance, count - 1)))
