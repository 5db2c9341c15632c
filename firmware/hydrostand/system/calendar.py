"""At start-up, the date passes from the DS3231 to the board's own clock, or back if a host has just set that."""

from hydrostand import const
from hydrostand.drivers import ds3231

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.drivers.shapes import Machine
    from hydrostand.system.memo import Memo
    from hydrostand.ui.panel import Panel


def pass_date(machine: "Machine", panel: "Panel", memo: "Memo") -> bool:
    """False if the power has just come on and the chip has no date to give."""
    date = panel.clock.date()
    try:
        if date:
            if machine.reset_cause() == machine.SOFT_RESET:  # every command of the host ends with a soft reset
                ds3231.write_date(panel.bus, date)
        elif not memo.first_undated:  # If there are undated runs, the clock must not jump: the host dates them by it.
            kept = ds3231.read_date(panel.bus)
            if kept:
                machine.RTC().datetime(tuple(kept[:3] + [0] + kept[3:] + [0]))
    except OSError:
        pass
    return bool(panel.clock.date() or memo.first_undated)
