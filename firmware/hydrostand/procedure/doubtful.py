"""Tells which results of a run are in doubt."""

from hydrostand import const
from hydrostand.core import doubts
from hydrostand.core.flags import has_serious

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Stand
    from hydrostand.storage.shapes import Entry, Summary


def flags_of_entry(stand: "Stand", summary: "Summary", entry: "Entry") -> int:
    """An element's own flags, and those that doubts about its sensors give it. The run's flags are not among them."""
    index, mask, _, _ = entry
    return mask | doubts.mask_for(stand, index, summary.get("doubts", ()))


def all_flags(stand: "Stand", summary: "Summary") -> int:
    mask = summary["flags"]
    for entry in summary["elements"]:
        mask |= flags_of_entry(stand, summary, entry)
    return mask


def is_doubtful(stand: "Stand | None", summary: "Summary") -> bool:
    """Whether any result of the run is doubtful. Without `stand`, a doubt about an unused sensor counts too."""
    if stand:
        return has_serious(all_flags(stand, summary))
    masks = [summary["flags"]] + [mask for _, mask, _, _ in summary["elements"]]
    return bool(summary.get("doubts")) or any(map(has_serious, masks))
