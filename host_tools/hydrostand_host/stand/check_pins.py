"""Checks that each role in use has a pin of its own that can do the job."""

from hydrostand_host.sensor_types import Connection
from hydrostand_host.stand.faults import Fault
from hydrostand_host.stand.model import Board, Chip, Stand
from hydrostand_host.user_text import quote, suggest

_BUTTONS = ("button_back", "button_up", "button_down", "button_ok")
_DISPLAY = ("display_scl", "display_sda")
_SENSOR_BUS = ("sensor_scl", "sensor_sda")
_PULSES = ("pulse_1", "pulse_2")
_ANALOGUE = ("thermistor", "transducer")
_PULLED_UP = (*_BUTTONS, "flow", *_PULSES)
ROLES = (*_SENSOR_BUS, "mux_reset", *_DISPLAY, *_PULLED_UP, *_ANALOGUE, "display_reset", "one_wire")


def roles_in_use(stand: Stand) -> list[str]:
    connections = [wired.connection for wired in (*stand.sensor, *stand.readout)]
    roles = [*_DISPLAY, *_BUTTONS, *_PULSES[: connections.count(Connection.PULSE_INPUT)]]
    has_loop = stand.flow_meter and stand.flow_meter.is_loop
    if Connection.BUS in connections or has_loop:
        roles += _SENSOR_BUS
    optional = {
        "mux_reset": any(wired.mux for wired in (*stand.sensor, *stand.readout)),
        "display_reset": "display_reset" in stand.pins,
        "flow": stand.flow_meter and not has_loop,
        "thermistor": stand.thermistor and not stand.thermistor.is_digital,
        "one_wire": stand.thermistor and stand.thermistor.is_digital,
        "transducer": Connection.ANALOGUE_PIN in connections,
    }
    return roles + [role for role, used in optional.items() if used]


def check_roles(pins: dict[str, int]) -> None:
    for role in pins:
        if role not in ROLES:
            raise Fault("[pins]", "", f"unknown key {quote(role)}. {suggest(role, ROLES)}")


def check_pins(stand: Stand, board: Board) -> None:
    check_roles(stand.pins)
    pins, used = board.pins | stand.pins, roles_in_use(stand)
    if "display_reset" in pins and "display_reset" not in used:  # A user's own board file may give it.
        used.append("display_reset")
    taken: dict[int, str] = {}
    # The board's own pins come first, so that the message about a clash names the key that the user wrote.
    for role in [role for role in used if role not in stand.pins] + list(stand.pins):
        busy = {pins.get(other) for other in used}
        free = [str(gpio) for gpio in board.chip.gpio if not (gpio in busy or _pin_problem(role, gpio, board.chip))]
        fix = (
            f"Use one of: {', '.join(free)}."
            if free
            else "No suitable pin is free. Move another signal to a different pin."
        )
        if role not in pins:
            raise Fault(
                "[pins]", role, f"the board {board.name} has no default pin for this. Add a line {role} = … {fix}"
            )
        pin = pins[role]
        problem = _pin_problem(role, pin, board.chip)
        if not problem and role in used and taken.setdefault(pin, role) != role:
            problem = f"is taken by {taken[pin]}"
        if problem:
            raise Fault("[pins]", role, f"pin {pin} of the {board.name} {problem}. {fix}")


def _pin_problem(role: str, pin: int, chip: Chip) -> str | None:
    if pin not in chip.gpio:
        return "does not exist"
    if pin in chip.reserved:
        return "is reserved for the flash, the PSRAM or the serial port"
    if pin in chip.strapping:
        return "is a strapping pin, and a load on it can stop the board from booting"
    if role in _ANALOGUE:
        return None if pin in chip.adc1 else "is not on ADC1"
    if pin in chip.input_only:
        return "is input-only and " + ("has no pull-up" if role in _PULLED_UP else "cannot be used as an output")
    return None
