"""Whole lab sessions on the buttons, from the first menu and back to it."""

from collections.abc import Sequence

from hydrostand_host.sim import procedures
from hydrostand_host.sim.operator import Operator
from hydrostand_host.stand.model import Outlet

LINE_THROTTLES = (0.37, 0.6, 0.85)  # the first is the published run's 4.4 L/min on the nine-fitting stand
OUTLET_THROTTLES = (0.75, 0.6, 0.9)
HAMMER_THROTTLES = (0.35, 0.45, 0.55)

_FALLING_S = 40


def run_session(person: Operator) -> None:
    """Calibrate as a technician would, then do each experiment that the stand has."""
    plant = person.plant
    person.note("menu")
    procedures.calibrate(person, HAMMER_THROTTLES if plant.circuit is plant.pipeline else LINE_THROTTLES)
    plant.warm_up()
    if plant.line:
        plant.circuit = plant.line
        line_lab(person, LINE_THROTTLES)
    if plant.tank:
        plant.circuit = plant.tank
        outlets_lab(person)
    if plant.pipeline:
        plant.circuit = plant.pipeline
        hammer_lab(person, HAMMER_THROTTLES)
    person.choose("earlier_runs")
    person.wait_for("run", 5)
    person.press("back")


def read_results(person: Operator) -> None:
    """Page through a run, look into its last element, and leave after the rig's pause."""
    pages = len(person.truths[-1]["elements"]) + (person.plant.circuit is person.plant.pipeline)
    for page in range(1, pages + 1):
        person.press("right")
        person.note(f"result_{page}")
    person.press("more")
    person.note("details")
    person.press("back")
    person.stand.run(person.plant.rig.pause_s)
    person.press("done")


def enter_line_lab(person: Operator) -> None:
    kinds = [element.kind for element in person.stand.file.stand.element]
    person.choose(next(f"lab_{kind}" for kind in ("meter", "pipe", "fitting") if kind in kinds))


def pass_warning(person: Operator) -> None:
    """Of a flash that is nearly full."""
    person.button_of("back")
    if person.sees("flash_low"):
        person.press("next")


def line_lab(person: Operator, throttles: Sequence[float]) -> None:
    enter_line_lab(person)
    pass_warning(person)
    has_taps = bool(person.stand.file.stand.sensor)
    if has_taps:
        procedures.zero(person)
    for throttle in throttles:
        procedures.measure_line(person, throttle)
        read_results(person)
    person.press("back")
    if has_taps:
        procedures.check_zero(person)


def outlets_lab(person: Operator) -> None:
    outlets = [element for element in person.stand.file.stand.element if isinstance(element, Outlet)]
    person.choose("lab_outlet")
    pass_warning(person)
    procedures.zero(person)
    for number, outlet in enumerate(outlets):
        procedures.turn_to_outlet(person, outlet)
        procedures.measure_outlet(person, OUTLET_THROTTLES[number % len(OUTLET_THROTTLES)])
        read_results(person)
        person.press("back")
    if falling := [outlet for outlet in outlets if outlet.tank_area_cm2]:
        person.press("back", "skip")
        person.choose("lab_falling")
        pass_warning(person)
        person.press("skip")
        procedures.turn_to_outlet(person, falling[0])
        procedures.measure_falling_head(person, _FALLING_S)
        read_results(person)
        person.press("back")
    person.press("back")
    procedures.check_zero(person)


def hammer_lab(person: Operator, throttles: Sequence[float]) -> None:
    person.choose("lab_hammer")
    pass_warning(person)
    for throttle in throttles:
        procedures.measure_hammer(person, throttle)
        read_results(person)
    person.press("back")
