"""How fast the board is, and how much heap the firmware leaves."""

from collections.abc import Iterator

from hydrostand.measure import capture
from hydrostand_host.link.board_config import BoardConfig
from hydrostand_host.link.doctor.findings import Finding, fault, note, ok
from hydrostand_host.link.session import Session

_READS = 500
_SAMPLES = capture.BEFORE + capture.AFTER
_MOST_LATE = _SAMPLES // 200
_LOOP_MS = 2000
_SLOW_PASS_MS = 100
_LITTLE_HEAP = 20_000  # assumed: an experiment's screens are loaded on top


def check_capture(session: Session) -> Finding:
    session.load("sensing")
    microseconds, late = session.call("time_capture", _READS)
    rate, needed = _READS * 1000 / microseconds, 1000 / capture.PERIOD_US
    said = f"the ADC gives {rate:.1f} kHz at full speed"
    if late is None:
        return ok("capture", said)
    said += f"; at {needed:g} kHz, {late} of {_SAMPLES} samples were late"
    if late > _MOST_LATE:
        return fault("capture", f"Too slow for a water hammer: {said}. Try another MicroPython version.")
    return ok("capture", said)


def check_loop(session: Session, config: BoardConfig) -> Iterator[Finding]:
    session.start_afresh()  # the firmware needs the whole heap
    session.load("timing")
    passes, total_us, longest_us, samples, milliseconds, free = session.call("time_loop", _LOOP_MS)
    said = f"a pass takes {total_us / passes / 1000:.1f} ms on average and {longest_us / 1000:.1f} ms at most"
    yield ok("loop", said) if longest_us < _SLOW_PASS_MS * 1000 else note("loop", f"Buttons will feel slow: {said}.")
    if config.wiring["places"]:
        yield ok("sampling", f"{samples * 1000 / milliseconds:.1f} Hz for each sensor")
    said = f"{free / 1000:.0f} kB free at the first menu"
    yield (
        ok("heap", said) if free >= _LITTLE_HEAP else note("heap", f"Only {said}. Remove some elements to free memory.")
    )
