"""What a hand can do at the bench. Each is a route, and its signature is the JSON that it takes."""

from collections.abc import Callable
from typing import Annotated, Any, Literal, TypeVar

from pydantic import ConfigDict, Field, validate_call
from werkzeug.exceptions import BadRequest, Conflict

from hydrostand_host.sim.panel.bench import Bench
from hydrostand_host.sim.virtual_stand import BUTTONS
from hydrostand_host.sim.water.line import PUMP_OFF_LEVEL
from hydrostand_host.stand.check_elements import circuits_of

ACTIONS: dict[str, Callable[..., None]] = {}

_STRICT = ConfigDict(strict=True, allow_inf_nan=False, arbitrary_types_allowed=True)
_Part = TypeVar("_Part")


def _action(function: Callable[..., None]) -> Callable[..., None]:
    ACTIONS[function.__name__] = validate_call(config=_STRICT)(function)
    return function


def _present(part: _Part | None, name: str) -> _Part:
    if not part:
        raise Conflict(f"This stand has no {name}.")
    return part


def _check_choice(name: str, choices: dict[str, Any]) -> None:
    if name not in choices:
        raise BadRequest(f"name: choose one of {', '.join(choices)}.")


@_action
def button(bench: Bench, /, name: str, move: Literal["down", "keep", "up"], clicked_ms: float | None = None) -> None:
    """`clicked_ms` is when a mouse or a finger pressed it. A key sends none, so every key press counts."""
    _check_choice(name, BUTTONS)
    if move == "down" and clicked_ms is not None and not bench.double_clicks.counts(name, clicked_ms):
        return
    {"down": bench.fingers.press, "keep": bench.fingers.keep, "up": bench.fingers.release}[move](name)


@_action
def language(bench: Bench, /, code: Literal["en", "ru"]) -> None:
    bench.language = code
    bench.translator.ask_for(code)


@_action
def power(bench: Bench, /, on: bool) -> None:
    board = bench.stand.board
    if not on:
        board.power_off()
    elif not board.is_on:
        board.reset()


@_action
def speed(bench: Bench, /, times: Annotated[float, Field(ge=1, le=10)]) -> None:
    bench.fingers.set_speed(times)


@_action
def throttle(bench: Bench, /, share: Annotated[float, Field(ge=0, le=1)]) -> None:
    bench.plant.throttle = share


@_action
def level(bench: Bench, /, share: Annotated[float, Field(ge=0.1, le=1)]) -> None:
    highest = _present(bench.highest_level, "line with gauge sensors")
    bench.circuits["line"].level = share * highest


@_action
def circuit(bench: Bench, /, name: str) -> None:
    _check_choice(name, bench.circuits)
    if bench.plant.circuit is not bench.circuits[name]:
        bench.plant.circuit, bench.plant.throttle = bench.circuits[name], 0


@_action
def open_circuit(bench: Bench, /, name: str) -> None:
    line = _present(bench.plant.line, "line")
    _check_choice(name, dict.fromkeys(_present(circuits_of(bench.stand.file.stand), "circuits")))
    line.set_valves(name, {})


@_action
def setting(bench: Bench, /, element: str, name: str) -> None:
    line = _present(bench.plant.line, "line")
    valve = next((part.element for part in line.parts if part.element.name == element), None)
    settings = _present(getattr(valve, "settings", None), "such valve")
    _check_choice(name, dict.fromkeys(settings))
    line.set_valves(line.open_circuit, {element: settings.index(name)})


@_action
def connect(bench: Bench, /, name: str) -> None:
    _check_choice(name, _present(bench.hose_places, "movable sensor"))
    bench.plant.hose.connect(bench.hose_places[name])


@_action
def pump(bench: Bench, /, on: bool) -> None:
    line = _present(bench.plant.line if bench.plant.line and bench.plant.line.has_pump else None, "pump")
    if on != line.is_pump_on:
        line.is_pump_on, line.level = on, line.level * PUMP_OFF_LEVEL ** (-1 if on else 1)
        bench.plant.throttle = 0


@_action
def rig(bench: Bench, /, name: str) -> None:
    _check_choice(name, bench.rigs)
    bench.plant.rig = bench.rigs[name]


@_action
def measuring_tank(bench: Bench, /, filling: bool) -> None:
    (bench.measuring_tank.fill if filling else bench.measuring_tank.empty)()


@_action
def outlet(bench: Bench, /, name: str) -> None:
    tank = _present(bench.plant.tank, "outlets")
    _check_choice(name, tank.nozzles)
    tank.in_use = name


@_action
def drain(bench: Bench, /) -> None:
    tank = _present(bench.plant.tank, "outlets")
    if bench.plant.circuit is tank:
        bench.plant.throttle = 0
    tank.level = tank.zero_mark


@_action
def slam(bench: Bench, /) -> None:
    if bench.plant.circuit is not _present(bench.plant.pipeline, "hammer pipe"):
        raise Conflict("Turn the water to the hammer pipe first.")
    bench.plant.slam()


@_action
def fault(bench: Bench, /, kind: str, on: bool, target: str = "") -> None:
    found = next((switch for switch in bench.switches if (switch.kind, switch.target) == (kind, target)), None)
    _present(found, "such fault").turn(on)


@_action
def mend(bench: Bench, /) -> None:
    for switch in bench.switches:
        switch.turn(False)


@_action
def jam(bench: Bench, /) -> None:
    _present(bench.has_sensor_bus, "sensor bus")
    bench.stand.hardware.sensor_bus.jam()
