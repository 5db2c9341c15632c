"""The order of the checks. Every check that is possible is made, even if an earlier one failed."""

from collections.abc import Callable, Iterable, Iterator

from hydrostand_host import payload
from hydrostand_host.link import firmware_files
from hydrostand_host.link.board_config import BoardConfig, NoConfig
from hydrostand_host.link.doctor import front_panel, instruments, memory, sensors, software, speed
from hydrostand_host.link.doctor.findings import Finding, Verdict, fault, note, ok
from hydrostand_host.link.download import Unreadable
from hydrostand_host.link.session import BoardError, Session, visit

_BATCHES = 8  # half a second each


def examine(
    port: str | None,
    *,
    force: bool = False,
    flowing: bool = False,
    forget_crash: bool = False,
    prompt: Callable[[str], None] | None = None,
) -> Iterator[Finding]:
    """With a `prompt`, the user is asked to press each button."""
    payload.firmware_files()  # compiled before the board's watchdog is counting
    with visit(port, force) as session:
        yield (micropython := software.check_micropython(session.identity))
        if micropython.verdict is Verdict.FAULT:
            return
        yield software.check_clock(session.identity)
        files = firmware_files.compare(session)
        yield software.check_firmware(files)
        has_our_modules = payload.ARCHIVE not in files.wrong
        yield _unless_unreadable("crashes", lambda: software.check_crash(session, forget_crash, has_our_modules))
        if not files.installed:
            return
        yield _unless_unreadable("calibration", lambda: software.check_settings(session))
        try:
            config = BoardConfig.read(session)
        except (NoConfig, Unreadable) as error:
            yield fault("stand file", f"{error} Until then the wiring cannot be checked.")
            return
        yield ok("stand file", config.stand["name"])
        yield memory.check_memory(session, config)
        yield from _caught("flash", software.check_flash(session, config))
        yield from _caught("instruments", _instruments(session, config, flowing))
        stuck = False
        for finding in _caught("front panel", _front_panel(session, config, prompt)):
            stuck |= finding.verdict is Verdict.FAULT and finding.part.startswith("button")
            yield finding
        if stuck:
            yield note("loop", "It was not timed, because a faulty button could operate the menus during the test.")
        else:
            yield from _caught("loop", speed.check_loop(session, config))


def _unless_unreadable(part: str, check: Callable[[], Finding]) -> Finding:
    try:
        return check()
    except Unreadable as error:
        return fault(part, str(error))


def _caught(part: str, findings: Iterable[Finding]) -> Iterator[Finding]:
    try:
        yield from findings
    except BoardError as error:
        yield fault(part, f"The check failed on the board: {error.reason}")


def _instruments(session: Session, config: BoardConfig, flowing: bool) -> Iterator[Finding]:
    session.start_afresh()
    probed = sensors.probe_bus(session, config)
    session.load("sensing")
    absent = [index for index, state in enumerate(probed["places"]) if state != "ok"]
    sensed = session.call("sense", _BATCHES, instruments.pulse_wait_ms(config) if flowing else 0, absent)
    yield from sensors.check_bus(config, probed, sensed["recoveries"])
    yield from sensors.check_sensors(config, probed, sensed["means"])
    if "loop" in config.wiring:
        yield sensors.check_loop_meter(config, probed, sensed["loop_ua"], flowing)
    yield instruments.check_thermistor(config, sensed)
    yield from instruments.check_pulses(config, sensed, flowing)
    has_transducer = not all(address for address, *_ in config.wiring["places"])
    if sensed["thermistor_mv"] is not None or (
        has_transducer and "supply_mv" not in config.wiring.get("thermistor", {})
    ):
        yield speed.check_capture(session)


def _front_panel(session: Session, config: BoardConfig, prompt: Callable[[str], None] | None) -> Iterator[Finding]:
    session.start_afresh()
    yield front_panel.check_display(session, config)
    if "clock" in config.wiring:
        yield front_panel.check_ds3231(session, config)
    yield from front_panel.check_buttons(session, config, prompt)
