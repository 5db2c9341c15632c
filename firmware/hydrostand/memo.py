"""Three facts in the RTC's memory, which outlasts any reset but not a power-off."""

from hydrostand import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from machine import RTC

_MARK = const(0x48)


class Memo:
    def __init__(self, rtc: "RTC") -> None:
        self._rtc = rtc
        kept = rtc.memory()
        if len(kept) != 4 or kept[0] != _MARK:
            kept = bytes(4)
        self.crashes = kept[1]
        self.running = bool(kept[2])  # tells a hang from a watchdog that ran out at the REPL
        self.zeroed = bool(kept[3])

    def update(self, **facts: int) -> None:
        for name, value in facts.items():
            setattr(self, name, value)
        self._rtc.memory(bytes((_MARK, self.crashes, self.running, self.zeroed)))
