"""A few facts in the RTC's memory, which survives any reset but not a power-off."""

from hydrostand import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from machine import RTC

_MARK = const(0x48)


class Memo:
    def __init__(self, rtc: "RTC") -> None:
        self._rtc = rtc
        kept = rtc.memory()
        mark, crashes, running, zeroed, hours, minutes = kept[:6] if len(kept) == 9 else bytes(6)
        ours = mark == _MARK
        self.crashes = crashes if ours else 0
        self.running = ours and bool(running)  # to tell a real hang from a watchdog reset at the REPL
        self.zeroed = ours and bool(zeroed)
        self.zero_minutes = 60 * hours + minutes if self.zeroed else 0  # the age of the zero
        # The number of the first run with no date since the power came on.
        self.first_undated = int.from_bytes(kept[6:], "little") if ours else 0

    def update(self, **facts: int) -> None:
        for name, value in facts.items():
            setattr(self, name, value)
        age = divmod(min(self.zero_minutes, 255 * 60), 60)
        kept = bytes((_MARK, self.crashes, self.running, self.zeroed) + age)
        self._rtc.memory(kept + self.first_undated.to_bytes(3, "little"))
