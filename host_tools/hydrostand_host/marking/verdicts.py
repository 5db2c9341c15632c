"""Compares one written result with what it should be, and names the likely slip."""

from hydrostand_host import slips
from hydrostand_host.handout.steps import G, Values
from hydrostand_host.handout.tasks import Task
from hydrostand_host.marking.cells import Number
from hydrostand_host.results import Json

# These are small differences of large numbers, so 2 % of them can be less than the rounding of their terms.
_LEAST_MARGIN = {"dH": 5e-5, "dh_friction": 5e-5, "error_pct": 0.15, "xi": 0.002}


def agrees(key: str, written: Number, value: float | None) -> bool:
    if value is None:
        return False
    is_close = abs(written.value - value) <= _LEAST_MARGIN.get(key, 1e-12)
    return is_close or slips.is_near(written.value, value, _rounding(written, value))


def _rounding(written: Number, value: float) -> float:
    """The difference that rounding can explain. It is at most 10 %, or 0 would count as a rounding of 0.4."""
    return min(written.last_digit, abs(value) / 10)


def slip_in(task: Task, key: str, written: Number, values: Values) -> str:
    """`values` holds the row's numbers up to and including the right one for `key`."""
    right, element = values[key], _as_in_results(task, values)
    if not (right and written.value):
        return "wrong"
    element[key] = {"value": right}
    if "xi_course" in element:
        element |= {f"{key}_course": element[key]} if key in ("xi", "Re") else {}
    said = slips.verdict({}, element, key, written.value, _rounding(written, written.value)) or "wrong"
    # One of the many factors between units can fit by chance.
    if said in ("wrong", "unit") and agrees(key, written, slips.with_friction(element, key)):
        return "friction_left_in"
    return said if said != "right" or (task.element.kind, key) == ("outlet", "Re") else "wrong"


def _as_in_results(task: Task, values: Values) -> Json:
    """The row as an element of results.json, which is what `slips` takes."""
    element: Json = {key: {"value": value} for key, value in values.items()}
    element |= {"kind": task.element.kind, "bores": task.element.bores}
    if task.element.kind == "fitting" and "v1" in values and "v2" in values:
        element["dh_velocity"] = {"value": (values["v1"] ** 2 - values["v2"] ** 2) / (2 * G)}
        side = {"upstream": "d1", "downstream": "d2"}.get(task.run.course.get("velocity", ""), "")
        if task.given.get(side, 0) > min(task.given[key] for key in ("d1", "d2") if key in task.given):
            element["xi_course"] = {"value": values.get("xi")}
    return element
