"""Puts runs and zero checks in the log."""

from hydrostand.storage import cbor, frames
from hydrostand.storage.log import Log

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from hydrostand.app import App


def save_run(app: "App", summary: "dict[str, Any]", measured: "dict[str, Any]") -> "int | None":
    """The run's number once it is on the flash, or None if the flash would not take it."""
    parts = [app.packed_stand, cbor.encode(summary), cbor.encode(measured)]
    if "trace" in measured:
        import uctypes

        # The samples as bytes, without a copy.
        parts.append(uctypes.bytearray_at(uctypes.addressof(app.trace), 2 * len(app.trace)))
    return _append(app, frames.RUN, parts)


def save_zero_check(app: "App", check: "dict[str, Any]") -> bool:
    return _append(app, frames.ZERO_CHECK, [app.packed_stand, cbor.encode(check)]) is not None


def _append(app: "App", kind: int, parts: "list[Any]") -> "int | None":
    log = Log(known=app.log)
    try:
        return log.append(kind, parts)
    except OSError:
        return None
    finally:
        app.log = log.survey()
