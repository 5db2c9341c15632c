"""What a technician and a student do at the stand, step by step on the buttons."""

from collections.abc import Sequence

from hydrostand_host.sim import by_hand
from hydrostand_host.sim.operator import Operator, StandRefuses
from hydrostand_host.sim.water.line import PUMP_OFF_LEVEL
from hydrostand_host.stand.model import Meter, Outlet, Sensor
from hydrostand_host.stand.placing import wired_inputs

_FILL_S = 60  # for a point of the meter's curve
_FEWEST_PULSES = 6
_LONGEST_RUN_S = 4000
_LONGEST_WAIT_S = 400
_PATIENCE_S = 10  # with a meter that gives no pulses, besides the time that three pulses should take
_FIRST_LEVEL = 0.7  # of the working level, as the display asks


def sampled_sensors(person: Operator) -> list[Sensor]:
    return [each for each in wired_inputs(person.stand.file.stand) if isinstance(each, Sensor)]


def checks_zero(person: Operator) -> bool:
    return any(not sensor.movable or len(sensor.taps) == 2 for sensor in sampled_sensors(person))


def thermometer(person: Operator) -> float:
    return person.plant.celsius + person.slip(max(person.stand.file.stand.accuracy.temperature_c - 0.05, 0))


def calibrate(person: Operator, throttles: Sequence[float], with_zero: bool = False) -> None:
    """From the first menu and back to it: the thermistor, the gains, and the meter at the given throttles."""
    plant, stand = person.plant, person.stand.file.stand
    matches_gains = sum(len(sensor.taps) == 1 for sensor in sampled_sensors(person)) > 1 and len(plant.circuits) == 1
    tasks = [stand.thermistor, plant.line and matches_gains, stand.flow_meter and throttles, with_zero]
    if not any(tasks):
        return
    person.stand.schedule.is_calibrating = True
    person.choose("calibration")
    person.button_of("down")
    person.note("calibration")
    if stand.thermistor:
        _choose_locked(person, "thermistor")
        person.key_in("true_temperature", thermometer(person))
        person.wait_for("offset_kept", 5)
        person.press("ok")
    if plant.line and matches_gains:
        match_gains(person)
    if stand.flow_meter and throttles:
        _choose_locked(person, "flow_meter")
        for throttle in throttles:
            person.set_throttle(throttle)
            add_meter_point(person)
        person.note("flow_meter")
        person.press("back")
        person.set_throttle(0)
    if with_zero:
        person.choose("zero")
        zero(person)
    person.press("back")
    person.stand.schedule.is_calibrating = False


def _choose_locked(person: Operator, task: str) -> None:
    """The PIN is asked for once in each visit to the menu."""
    person.choose(task)
    if pin := person.stand.file.stand.teaching.pin:
        person.stand.run(0.5)
        if person.sees("pin"):
            person.key_in("pin", int(pin))


def match_gains(person: Operator) -> None:
    circuit = person.plant.circuit
    usual, line = circuit.level, person.plant.line
    assert line
    refused = True
    while refused:
        _choose_locked(person, "gains")
        for prompt, level in (
            ("gains_first", (PUMP_OFF_LEVEL if line.has_pump else _FIRST_LEVEL) * usual),
            ("gains_second", usual),
        ):
            if not (refused := person.is_refused("gains", prompt)):
                circuit.level, line.is_pump_on = level, level == usual
                person.stand.run(0.1)
                person.press("start")
        refused = refused or person.is_refused("gains", "gains_matched")
    circuit.level, line.is_pump_on = usual, True
    person.press("ok")


def add_meter_point(person: Operator) -> None:
    meter = person.stand.file.stand.flow_meter
    assert meter
    litres = max(person.plant.flow * 1000 * _FILL_S, _FEWEST_PULSES / meter.pulses_per_litre)
    person.wait_for("curve_hint", 5)
    person.stand.run(3 / (person.plant.flow * 1000 * meter.pulses_per_litre))
    person.press("tank")
    while not person.fill_tank(min(round(litres, 1), 999)):
        person.press("tank")
    person.wait_for("curve_keep", 5)
    person.press("yes")
    person.wait_for("curve_hint", 5)


def zero(person: Operator) -> None:
    """Takes the zero, starting at the prompt to shut the flow."""
    stand_still(person)
    person.press("start")
    person.stand.run(3)
    person.wait_for("keep_still", 5)
    while person.is_refused("zero", "zeroed", "zeroed_but", "still_level"):
        person.press("start")
    if person.sees("still_level"):
        by_hand.key_in_still_level(person)
    person.press("ok")
    if any(map(person.sees, ("level_too_high", "level_too_low", "in_alarm"))):
        person.press("ok")


def stand_still(person: Operator) -> None:
    plant = person.plant
    plant.throttle = 0
    if plant.tank:
        plant.tank.level = plant.tank.zero_mark  # by the drain cock
    person.stand.run(0.5 if plant.flow == 0 else 6)
    person.wait_for("shut_flow" if person.stand.file.stand.measure.zero_level_mm is None else "shut_flow_at_level", 5)


def check_zero(person: Operator) -> None:
    """Does the closing check, starting at the prompt that follows an experiment."""
    stand_still(person)
    person.press("start")
    try:
        while person.is_refused("zero_check", "zero_held", "zero_drifted", "zero_unchecked"):
            person.press("start")
    except StandRefuses:
        person.press("ok", "skip")  # The runs have been made, and the report will say that they were not checked.
    else:
        person.press("ok")


def start_steady_run(person: Operator, throttle: float) -> float:
    """From the live screen: set the flow, and have the meter or the tank give it. Returns the litres filled."""
    stand = person.stand.file.stand
    person.set_throttle(throttle)
    if stand.flow_meter:
        _wait_for_steady_flow(person, stand.flow_meter.pulses_per_litre)
        person.started = (person.stand.seconds, person.volume())
        person.press("start")
        if not by_hand.is_asked_to_connect(person):
            person.stand.run(5)
            person.note("measuring")
        return 0
    person.wait_for("live_set_flow")
    person.press("tank")
    litres = max(stand.measure.volume_l, round(person.plant.flow * 1000 * 10, 1))
    person.fill_tank(litres)
    return litres


def _wait_for_steady_flow(person: Operator, pulses_per_litre: float) -> None:
    began, pulses_a_second = person.stand.seconds, 1000 * person.plant.flow * pulses_per_litre
    complaints = ("live_no_pulses", "live_is_flow_open", "live_open_flow", "live_failed", "live_alarm")
    while not person.sees("live_steady") and person.stand.seconds < began + _LONGEST_WAIT_S:
        has_waited = pulses_a_second and person.stand.seconds > began + _PATIENCE_S + 3 / pulses_a_second
        if has_waited and any(map(person.sees, (*complaints, "live_beyond", "live_below"))):
            raise StandRefuses(person.note("refused"))
        person.stand.run(0.25)
    person.wait_for("live_steady", 0)


def _mean_flow(person: Operator, litres: float, *until: str) -> float:
    """The true mean flow over the timed fill, or else from Start until one of the texts is shown."""
    if litres:
        return person.filled_at
    (began, before), starts = person.started, len(person.stand.board.resets)
    while not (any(map(person.sees, until)) or person.is_offered("drop")):
        if person.stand.seconds > began + _LONGEST_RUN_S or len(person.stand.board.resets) > starts:
            person.wait_for(until[0], 0)
        person.stand.run(0.25)
    return (person.volume() - before) / (person.stand.seconds - began)


def _flow_and_heads(person: Operator, litres: float, *until: str) -> float:
    """Returns the true flow. Keyed heads and a movable sensor are read after it has been measured, or meanwhile."""
    if not by_hand.has_unfixed(person):
        return _mean_flow(person, litres, *until)
    if by_hand.is_asked_to_connect(person) and not litres:
        by_hand.move_sensor(person)
    flow = _mean_flow(person, litres, *until, *by_hand.PROMPTS)
    for asks, does in ((by_hand.PROMPTS[:2], by_hand.move_sensor), (by_hand.PROMPTS[2:], by_hand.key_in_heads)):
        while not any(person.stand.screen.keys):
            person.stand.run(0.1)
        if any(map(person.sees, asks)):
            does(person)
    return flow


def _finish_run(person: Operator, flow: float | None) -> None:
    person.record_truth(flow)
    read_warnings(person)


def read_warnings(person: Operator, seconds: float = 30) -> None:
    """From the end of a run to its first page. This student keeps every number, and strikes nothing out."""
    deadline = person.stand.seconds + seconds
    while not person.sees("run_saved") and person.stand.seconds < deadline:
        if person.sees("water_temperature"):
            person.key_in("water_temperature", thermometer(person))
        answer = next(filter(person.is_offered, ("drop", "accept", "no")), None)
        if answer:
            person.warnings.append(person.note("warning"))
            person.press("next" if answer == "drop" else answer)
        person.stand.run(0.25)
    person.wait_for("run_saved", 0)


def measure_line(person: Operator, throttle: float) -> None:
    """Goes from the live screen to the run's first page, as the other `measure_` functions do."""
    stand, plant = person.stand.file.stand, person.plant
    litres = start_steady_run(person, throttle)
    flow = _flow_and_heads(person, litres, "run_saved", "indicated", "water_temperature")
    wired = [readout.element for readout in stand.readout]
    for element in stand.element:
        if isinstance(element, Meter) and not element.taps and element.name not in wired:
            share = plant.shown_share(element.name) * (1 + person.slip(stand.accuracy.reading_pct) / 100)
            if element.shape == "counter" and litres:
                person.key_in("counted", person.true_litres(litres) * share)
            else:
                person.wait_for("indicated")
                person.key_in("indicated", flow * 1000 * share)
    _finish_run(person, flow)


def measure_outlet(person: Operator, throttle: float) -> None:
    tank = person.plant.tank
    assert tank
    flow = _flow_and_heads(person, start_steady_run(person, throttle), "reach")
    person.wait_for("reach")
    person.key_in(
        "reach", 100 * tank.reach() + person.slip(max(person.stand.file.stand.accuracy.reach_mm - 0.5, 0)) / 10
    )
    _finish_run(person, flow)


def measure_falling_head(person: Operator, seconds: float) -> None:
    person.set_throttle(1)
    person.press("start")
    person.wait_for("falling_start", 5)
    person.plant.throttle = 0
    person.press("start")
    person.wait_for("falling", 5)
    person.stand.run(seconds / 2)
    person.record_truth(None)
    person.stand.run(seconds / 2)
    if person.sees("falling"):
        person.press("stop")
    read_warnings(person)


def measure_hammer(person: Operator, throttle: float) -> None:
    start_steady_run(person, throttle)
    person.wait_for("hammer_ready")
    person.press("arm")
    person.wait_for("armed", 5)
    person.stand.run(0.5)
    flow = person.plant.flow
    person.plant.slam()
    _finish_run(person, flow)


def turn_to_outlet(person: Operator, outlet: Outlet) -> None:
    """Chooses an outlet, starting at the menu of outlets."""
    assert person.plant.tank
    person.wait_for("which_outlet", 5)
    person.plant.tank.in_use = outlet.name
    person.choose(outlet.name)


def save_record(person: Operator) -> None:
    """From the first menu and back to it: the last lab becomes the stand's own record."""
    person.choose("calibration")
    _choose_locked(person, "record")
    person.press("new")
    person.wait_for("record_keep", 10)
    person.press("yes")
    person.wait_for("record_saved", 5)
    person.press("ok", "back")
