"""The losses of a run's elements, in the form in which they are compared with other runs."""

import struct

from hydrostand import const
from hydrostand.core.fixed import BITS
from hydrostand.core.flags import has_serious
from hydrostand.core.kinds import kind_of
from hydrostand.storage.packing import LABELS, RUN_KEYS, unpack

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Loss, Stand
    from hydrostand.procedure.shapes import Lab
    from hydrostand.storage.shapes import Summary

_NOT_TURBULENT = (LABELS.index("laminar"), LABELS.index("transitional"))
_POINT = const("<5iB")
_POINT_BYTES = const(21)
_NO_LOSS = const((0, 0, 0, 0, 0, 0))
_LARGEST = const(1 << 29)


def losses_of(stand: "Stand", summary: "Summary") -> "list[Loss | None]":
    """One for each element of the run. It is None if the element has no loss, or the run has no flow to trust."""
    of_run, entries = unpack(RUN_KEYS, summary["run"]), summary["elements"]
    flow, flow_u = (raw * 1_000_000_000 >> BITS for raw in of_run.get("Q", (0, 0)))
    celsius, _ = of_run.get("T", (20 << BITS, 0))
    place = flow * (200 + (10 * celsius >> BITS)) // 400  # Near room temperature, Re rises by 2.5 % for each kelvin.
    is_sound, (_, _, _, first) = 0 < place < _LARGEST and not has_serious(summary["flags"]), entries[0]
    found: list[Loss | None] = []
    for index, _, labels, packed in entries:
        kind = kind_of(stand["elements"][index])
        keys = kind.quantities[: kind.quantities.index(kind.loss) + 1] if is_sound and kind.loss else ()
        found.append(None)
        if pair := unpack(keys, packed, first).get(kind.loss):
            loss, loss_u = (raw * 100_000 >> BITS for raw in pair)
            is_turbulent = not any(label in _NOT_TURBULENT for label in labels)
            if abs(loss) + loss_u < _LARGEST:
                found[-1] = (flow, flow_u, place, loss, loss_u, int(is_turbulent))
    return found


def pack_losses(points: "list[Loss]") -> bytes:
    return b"".join(struct.pack(_POINT, *point) for point in points)


def unpack_losses(packed: bytes) -> "list[Loss]":
    return [struct.unpack_from(_POINT, packed, at) for at in range(0, len(packed), _POINT_BYTES)]


def _flow_of(packed: bytes) -> int:
    return max(flow for flow, _, _, _, _, _ in unpack_losses(packed))


def _extremes(lab: "Lab", first_run: int) -> list[tuple[int, int, bytes]]:
    """The flow, the number and the losses of each kept run that is still valid, sorted by flow."""
    runs = [number for number in lab["extremes"] if number >= first_run and number not in lab["struck"]]
    return sorted((_flow_of(lab["extremes"][number]), number, lab["extremes"][number]) for number in runs)


def keep_if_extreme(lab: "Lab", number: int, losses: "list[Loss | None]", first_run: int) -> None:
    """Keeps the losses of the runs with the lowest and the highest flow.

    Only the runs from `first_run` on count, because earlier ones were made with another zero.
    """
    if any(losses):
        lab["extremes"][number] = pack_losses([loss or _NO_LOSS for loss in losses])
        runs = _extremes(lab, first_run)
        lab["extremes"] = {its_number: packed for _, its_number, packed in runs[:1] + runs[-1:]}


def at_farthest_flow(lab: "Lab", losses: "list[Loss | None]", first_run: int) -> "list[Loss | None]":
    """A tap's error shows best against the run with the most different flow."""
    runs, flow = _extremes(lab, first_run), max([loss[0] for loss in losses if loss] + [0])
    if not (runs and flow):
        return []
    (lowest, _, low), (highest, _, high) = runs[0], runs[-1]
    farthest = unpack_losses(low if flow * flow > lowest * highest else high)
    return [None if loss == _NO_LOSS else loss for loss in farthest]
