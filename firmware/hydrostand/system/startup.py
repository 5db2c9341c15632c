"""Reading the stand file, and the notices for when the stand cannot start."""

from hydrostand import const
from hydrostand.storage import config, frames
from hydrostand.ui.buttons import OK

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from machine import WDT

    from hydrostand.core.shapes import Stand
    from hydrostand.storage.shapes import Wiring
    from hydrostand.system.console import Console
    from hydrostand.ui.panel import Panel


def stored_config() -> "tuple[bytes, Stand, Wiring] | None":
    try:
        return config.load()
    except frames.Damaged:
        print("#hydrostand has no stand file: run hydrostand config push")
        return None


def hold(panel: "Panel", watchdog: "WDT", console: "Console", text: str, way_on: str) -> None:
    """Show a notice until its key, if it has one, is pressed."""
    panel.message(text + "_title", text, ("", "", "", way_on))
    console.announce()
    while True:
        watchdog.feed()
        now = panel.clock.now()
        panel.buttons.poll(now)
        if panel.key(now) == OK:
            return
        panel.send(now)
        console.poll(False)
        panel.clock.time.sleep_ms(10)
