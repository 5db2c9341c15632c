"""The display, the clock on its bus, and the buttons."""

from collections.abc import Callable, Iterator
from datetime import datetime

from hydrostand.ui.buttons import ROLES
from hydrostand_host.link.board_config import BoardConfig
from hydrostand_host.link.doctor.findings import CLOCK_SLACK_S, Finding, addresses, fault, i2c_wires, note, ok
from hydrostand_host.link.session import Session

_STUCK_MS = 1500
_PRESS_WAIT_S = 15
_PLACES = ("first", "second", "third", "fourth")


def check_display(session: Session, config: BoardConfig) -> Finding:
    session.load("front_panel")
    found, wires = session.call("display"), i2c_wires(config.wiring["pins"], "display")
    chip, address = config.wiring["display"]["chip"], config.wiring["display"]["address"]
    reset = config.wiring["pins"].get("display_reset")
    if found["present"] and chip == "ssd1309" and reset is None:
        advice = "If it stays dark, wire its RES to a free pin, and give that pin as display_reset under [pins]."
        return note("display", f"It answers at {address:#04x}. {advice}")
    if found["present"]:
        dark = "" if reset is None else f"; if it is dark, check RES on GPIO {reset}"
        return ok(
            "display",
            f"answers at {address:#04x}; if its picture is shifted or garbled, its chip is not an {chip}{dark}",
        )
    if found["held"]:
        return fault("display", f"Its SDA stays low. Look for a short to ground, with {wires}.")
    if found["others"]:
        return fault("display", f"It answers at {addresses(found['others'])}. Set address under [display].")
    wires = wires if reset is None else f"RES on GPIO {reset}, {wires}"
    jumpers = " An SSD1309 answers only if it is set to I2C and its D1 and D2 are joined." * (chip == "ssd1309")
    return fault("display", f"Nothing answers at {address:#04x}. Check its power, {wires}.{jumpers}")


def check_ds3231(session: Session, config: BoardConfig) -> Finding:
    session.load("front_panel")
    date = session.call("kept_date")
    if date is None:
        wires = i2c_wires(config.wiring["pins"], "display")
        return fault("DS3231", f"Nothing answers at 0x68. Check its power, {wires}.")
    if not date:
        advice = "If this happens again after a power-off, its battery is empty: fit a new CR2032."
        return note("DS3231", f"It is new, had stopped, or gave an impossible date. It is set now. {advice}")
    try:
        slack = abs((datetime.now() - datetime(*date)).total_seconds())
    except ValueError:  # such as the 31st of February
        slack = CLOCK_SLACK_S + 1
    said = "{}-{:02}-{:02} {:02}:{:02}:{:02}".format(*date)
    return ok("DS3231", said) if slack <= CLOCK_SLACK_S else note("DS3231", f"It read {said}, and is set now.")


def check_buttons(session: Session, config: BoardConfig, prompt: Callable[[str], None] | None) -> Iterator[Finding]:
    """With a `prompt`, it asks for each to be pressed."""
    session.load("front_panel")
    pins = config.wiring["pins"]
    for key, (role, stuck) in enumerate(zip(ROLES, session.call("stuck", _STUCK_MS), strict=True)):
        part, pin = role.replace("_", " "), f"GPIO {pins[role]}"
        if stuck:
            yield fault(part, f"It is stuck down. Look for a jammed cap, water, or {pin} shorted to ground.")
        elif not prompt:
            yield ok(part, f"not stuck; {pin}")
        else:
            prompt(f"Press the {_PLACES[key]} button from the left.")
            pressed = session.call("pressed", _PRESS_WAIT_S)
            if pressed == key:
                yield ok(part, f"pressed; {pin}")
            elif pressed is None:
                yield fault(part, f"No press came in {_PRESS_WAIT_S} s. Check its wires, to {pin} and to ground.")
            else:
                yield fault(part, f"The press came on GPIO {pins[ROLES[pressed]]}. Move its wire to {pin}.")
