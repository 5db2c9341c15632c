"""What a valid stand file may still get wrong."""

from hydrostand_host.stand.model import Fitting, Stand
from hydrostand_host.user_text import quote


def warnings_for(stand: Stand) -> list[str]:
    fittings = [element for element in stand.element if isinstance(element, Fitting) and not element.control_taps]
    found = {
        "No friction is subtracted, so ξ includes the pipe between the taps. Give straight_mm or control_taps": [
            fitting for fitting in fittings if fitting.straight_mm is None
        ],
        "With straight_mm alone the pipe counts as smooth, and too little friction is subtracted. Give roughness_mm": [
            fitting for fitting in fittings if any(fitting.straight_mm or ()) and fitting.roughness_mm is None
        ],
    }
    return [f"{advice} for: {', '.join(quote(each.name) for each in some)}." for advice, some in found.items() if some]
