"""Whole lab sessions on the buttons, from the first menu and back to it."""

from collections.abc import Sequence

from hydrostand.core.kinds import kind_named
from hydrostand_host.sim import procedures, valves
from hydrostand_host.sim.operator import Operator
from hydrostand_host.stand.model import Outlet

LINE_THROTTLES = (0.37, 0.6, 0.85)  # the first is the published run's 4.4 L/min on the nine-fitting stand
OUTLET_THROTTLES = (0.75, 0.6, 0.9)
HAMMER_THROTTLES = (0.35, 0.45, 0.55)

_FALLING_S = 40


def run_session(person: Operator) -> None:
    """Calibrate as a technician would, then do each experiment that the stand has."""
    plant = person.plant
    if person.stand.file.stand.clock:
        person.button_of("ok")
        if person.sees("no_clock"):  # A new clock has no date until a computer sets it.
            person.press("ok")
    person.note("menu")
    can_zero = plant.circuit is not plant.pipeline and bool(procedures.sampled_sensors(person))
    throttles = valves.throttles_to_calibrate(plant.line, LINE_THROTTLES) if plant.line else LINE_THROTTLES
    procedures.calibrate(person, HAMMER_THROTTLES if plant.circuit is plant.pipeline else throttles, can_zero)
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
    if person.stand.file.stand.teaching.groups:
        person.key_in("whose_runs", person.group)
    person.wait_for("run", 5)
    person.press("back")


def read_results(person: Operator) -> None:
    """Page through a run, look into its last element, and leave after the rig's pause."""
    if person.stand.file.stand.teaching.readings_only:
        person.press("right")
        person.note("readings")
        person.stand.run(person.plant.rig.pause_s)
        person.press("done")
        return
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
    kinds = [element.kind for element in person.stand.file.stand.element if kind_named(element.kind).lab == "line"]
    person.choose("lab_" + max(kinds, key=lambda kind: kind_named(kind).rank))


def begin(person: Operator) -> None:
    """Goes past the warning of a nearly full flash, the offer to continue, and the question about the group."""
    person.button_of("back")
    if person.sees("flash_low"):
        person.press("next")
    decline_to_continue(person)
    if person.stand.file.stand.teaching.groups:
        person.key_in("your_group", person.group)


def decline_to_continue(person: Operator) -> None:
    person.button_of("back")
    if person.sees("new_lab"):
        person.note("new_lab")
        person.choose("new_lab")


def continue_lab(person: Operator) -> None:
    """From the choice of a lab in the first menu, to its live screen or its menu of outlets, or its offer of a zero."""
    person.button_of("back")
    if person.sees("flash_low"):
        person.press("next")
    person.wait_for("new_lab", 5)
    person.choose("continue_lab")


def look_at_heads(person: Operator) -> None:
    """Starts and ends on the live screen, as the next function does."""
    person.press("heads")
    person.stand.run(1.5)
    person.note("piezometers")
    person.press("back")


def look_at_series(person: Operator) -> None:
    person.button_of("more")
    person.note("flows_done")
    person.press("more")
    person.choose("series")
    person.button_of("back")
    person.note("series")
    person.press("back")


def line_lab(person: Operator, throttles: Sequence[float]) -> None:
    """A valve's first position is measured at every throttle, and each of its others at the middle one."""
    assert person.plant.line
    enter_line_lab(person)
    begin(person)
    ways = valves.ways_to_set(person.plant.line)
    if procedures.sampled_sensors(person):
        procedures.zero(person)
    for way in ways:
        valves.set_and_tell(person, way)
        person.button_of("back")
        if way is ways[0] and person.is_offered("heads"):
            person.set_throttle(throttles[0])
            look_at_heads(person)
        _do_series(person, [throttles[len(throttles) // 2]] if any(way.settings.values()) else throttles)
    if ways != [valves.Valves()]:
        person.press("back")
    if procedures.checks_zero(person):
        procedures.check_zero(person)


def _do_series(person: Operator, throttles: Sequence[float]) -> None:
    for throttle in throttles:
        procedures.measure_line(person, throttle)
        read_results(person)
    if len(throttles) > 1 and not person.stand.file.stand.teaching.readings_only:
        look_at_series(person)
    person.press("back")


def outlets_lab(person: Operator) -> None:
    outlets = [element for element in person.stand.file.stand.element if isinstance(element, Outlet)]
    person.choose("lab_outlet")
    begin(person)
    if procedures.sampled_sensors(person):
        procedures.zero(person)
    for number, outlet in enumerate(outlets):
        procedures.turn_to_outlet(person, outlet)
        procedures.measure_outlet(person, OUTLET_THROTTLES[number % len(OUTLET_THROTTLES)])
        read_results(person)
        person.press("back")
    fixed = [sensor.taps for sensor in procedures.sampled_sensors(person) if not sensor.movable]
    if falling := [outlet for outlet in outlets if outlet.tank_area_cm2 and outlet.taps in fixed]:
        person.press("back", "skip")
        person.choose("lab_falling")
        begin(person)
        person.press("skip")
        procedures.turn_to_outlet(person, falling[0])
        procedures.measure_falling_head(person, _FALLING_S)
        read_results(person)
        person.press("back")
    person.press("back")
    if procedures.checks_zero(person):
        procedures.check_zero(person)


def hammer_lab(person: Operator, throttles: Sequence[float]) -> None:
    person.choose("lab_hammer")
    begin(person)
    for throttle in throttles:
        procedures.measure_hammer(person, throttle)
        read_results(person)
    person.press("back")
