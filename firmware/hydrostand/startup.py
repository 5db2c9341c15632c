"""Reading the stand file, and the notices for when the stand cannot start."""

from hydrostand.storage import config, frames
from hydrostand.ui.buttons import OK

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from hydrostand.console import Console
    from hydrostand.ui.panel import Panel


def stored_config() -> "tuple[bytes, dict[str, Any], dict[str, Any]]":
    """With no readable stand file, only the panel's wiring."""
    try:
        return config.load()
    except frames.Damaged:
        print("#hydrostand has no stand file: run hydrostand config push")
        return b"", {}, config.load_panel()


def hold(panel: "Panel", watchdog: "Any", console: "Console", text: str, way_on: str) -> None:
    """Show a notice until its key, if it has one, is pressed."""
    panel.message(text + "_title", text, ("", "", "", way_on))
    console.announce()
    while True:
        watchdog.feed()
        now = panel.clock.now()
        if panel.buttons.poll(now) == OK and way_on:
            return
        panel.oled.poll(now)
        console.poll(False)
        panel.clock.time.sleep_ms(10)
