"""Marks the doubtful results in results.json, and spreads a doubt about a tap to the elements that use it."""

from collections.abc import Iterable
from typing import Any

from hydrostand.core.flags import add_flag, is_serious

_Json = dict[str, Any]


def is_doubtful(holder: _Json) -> bool:
    """Whether a run or an element is doubtful. It checks the flags too, so it works on older releases' results."""
    return bool(holder.get("doubtful")) or any(map(is_serious, holder.get("flags") or ()))


def mark_doubtful(run: _Json) -> None:
    """Call this again after adding a flag. A serious flag of the run puts all its elements in doubt."""
    if is_doubtful(run):
        run["doubtful"] = True
    for element in run["elements"]:
        if is_doubtful(run) or is_doubtful(element):
            element["doubtful"] = True
            if "handbook" in element:
                element["handbook"] = "doubtful"


def flag_neighbours_of_negative_losses(elements: Iterable[_Json], flag: str) -> None:
    """If a loss is negative by more than its U, one of its two taps is wrong."""
    elements = list(elements)
    negative = [each for each in elements if "negative_loss" in each["flags"]]
    negative = [each for each in negative if "below_resolution" not in each["flags"]]
    taps = {tap for element in negative for tap in element.get("taps", ())}
    for element in elements:
        if "negative_loss" not in element["flags"] and taps.intersection(element.get("taps", ())):
            add_flag(element["flags"], flag)
