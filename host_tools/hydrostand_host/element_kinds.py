"""The table of element kinds: where the host finds the code for each `kind` of a stand file.

The table names that code and does not import it, so that each command loads only the part that it needs.
The board has a table of its own, `hydrostand.core.kinds.KINDS`.
"""

from dataclasses import dataclass, field

from hydrostand_host.errors import Failure
from hydrostand_host.user_text import quote


@dataclass(frozen=True, kw_only=True)
class ElementKind:
    # Each of these three is written "module:name".
    model: str  # its keys in a stand file, with their checks: a subclass of `BaseElement`
    report: str  # its columns, charts and texts: a `Kind`
    circuit: str  # its water on the virtual stand: a subclass of `Circuit`, which several kinds may share

    guide: str | None = None  # the name of its student guide in docs/students, which `handout` includes
    records_surge: bool = False  # a run holds a trace, which needs the fast sensor
    own_limits: tuple[str, ...] = ()  # keys of SENSED_LIMITS that are recorded only on a stand with this kind
    synonyms: dict[str, str] = field(default_factory=dict)  # from a student's name for a result to its key


_LINE = "hydrostand_host.sim.water.line:Line"

# The virtual stand builds its circuits in this order, and a seed gives other parts if that changes. Only append.
ELEMENT_KINDS = {
    "fitting": ElementKind(
        model="hydrostand_host.stand.kinds.fitting:Fitting",
        report="hydrostand_host.report.kinds.fitting:KIND",
        circuit=_LINE,
        guide="fittings",
    ),
    "pipe": ElementKind(
        model="hydrostand_host.stand.kinds.pipe:Pipe",
        report="hydrostand_host.report.kinds.pipe:KIND",
        circuit=_LINE,
        guide="friction",
        synonyms={"dH": "dh"},
    ),
    "outlet": ElementKind(
        model="hydrostand_host.stand.kinds.outlet:Outlet",
        report="hydrostand_host.report.kinds.outlet:KIND",
        circuit="hydrostand_host.sim.water.tank:Tank",
        guide="outlets",
        synonyms={"Cd": "mu"},
    ),
    "meter": ElementKind(
        model="hydrostand_host.stand.kinds.meter:Meter",
        report="hydrostand_host.report.kinds.meter:KIND",
        circuit=_LINE,
        guide="meters",
        synonyms={"mu": "Cd", "dH": "dh"},
    ),
    "hammer": ElementKind(
        model="hydrostand_host.stand.kinds.hammer:Hammer",
        report="hydrostand_host.report.kinds.hammer:KIND",
        circuit="hydrostand_host.sim.water.surge:Pipeline",
        guide="hammer",
        records_surge=True,
        own_limits=("modulus_pct", "restraint_pct", "wander_pct"),
    ),
}


def element_kind(name: str) -> ElementKind:
    if name not in ELEMENT_KINDS:
        raise Failure(
            f"The element kind {quote(name)} is unknown. This Hydrostand knows only {', '.join(ELEMENT_KINDS)}; "
            "a newer one may know more."
        )
    return ELEMENT_KINDS[name]
