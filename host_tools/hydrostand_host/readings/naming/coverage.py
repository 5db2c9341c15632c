"""Checks that a table has the columns that its stand needs, and says which are missing."""

from hydrostand_host.errors import BadInput
from hydrostand_host.readings.heading import Heading, split_remark
from hydrostand_host.readings.hints import Hints, Renamed
from hydrostand_host.readings.naming.advice import with_advice
from hydrostand_host.readings.naming.columns import NamedColumns, same_quantity
from hydrostand_host.readings.vocabulary import (
    DROP,
    FLOW,
    FREQUENCY,
    MASS,
    MASS_FLOW,
    RISE,
    TEMPERATURE,
    TIME,
    VELOCITY,
    VOLUME,
    Role,
    Vocabulary,
    changes_meaning,
    drop_of,
    head,
    tap_groups,
    words_for,
)
from hydrostand_host.results import Json
from hydrostand_host.user_text import quote, suggest

_BY_DIMENSION = {
    "flow": FLOW,
    "mass flow": MASS_FLOW,
    "frequency": FREQUENCY,
    "volume": VOLUME,
    "mass": MASS,
    "time": TIME,
    "temperature": TEMPERATURE,
    "velocity": VELOCITY,
}
_OF_ELEMENTS = ("length", "pressure", "flow", "volume")


def missing_columns(element: Json, roles: set[Role]) -> list[str]:
    if element["kind"] == "hammer":
        return [] if RISE in roles else ["dp (kPa)"]
    if "taps" not in element:
        unit = "L" if element["shape"] == "counter" else "L/s"
        return [] if Role(element["shape"], (element["name"],)) in roles else [f"{element['name']} ({unit})"]
    has_drop = len(element["taps"]) > 1 and bool({DROP, drop_of(element["name"])} & roles)
    bare = [taps for taps in tap_groups(element) if not {head(*taps), head(*taps[::-1])} & roles]
    bare = [taps for taps in bare if not (has_drop and taps is element["taps"])]
    return [f"{tap} (mm)" for taps in bare for tap in taps if head(tap) not in roles]


class Coverage:
    """`given` are the roles that the stand file holds."""

    def __init__(self, columns: NamedColumns, elements: list[Json], given: set[Role]) -> None:
        self._table, self._columns, self._elements = columns.table, columns, elements
        self._roles = set(columns.measured) | given

    def check_renamed(self, vocabulary: Vocabulary, hints: Hints) -> None:
        for at in self._columns.idle():
            heading = self._table.headings[at]
            if isinstance(heading, Renamed) and not vocabulary.understands(heading):
                problem = f"{hints.stand_path} calls {quote(heading.text)} {quote(heading.name)}, which is no reading"
                raise self._table.heading_fault(at, f"{problem} of this stand. Correct it under [columns].")

    def check_flow(self, meter: Json | None, hints: Hints) -> None:
        roles = self._roles
        if roles & {FLOW, MASS_FLOW, VELOCITY} or (roles & {VOLUME, MASS} and TIME in roles):
            return
        if (meter and not missing_columns(meter, roles - {DROP})) or (FREQUENCY in roles and hints.flow_meter):
            return
        if meter:
            fix = f"It comes from {quote(meter['name'])}: add {_listed(missing_columns(meter, roles - {DROP}))}."
        elif FREQUENCY in roles:
            fix = "To take it from the column in Hz, give the stand a [flow_meter] with its pulses_per_litre."
        elif roles & {VOLUME, MASS}:
            fix = 'Add "t (s)", the time in which that water was collected.'
        elif TIME in roles:
            fix = 'Add "W (L)", the water collected in that time, as a column or under [given]; or add "Q (L/s)".'
        else:
            fix = 'Add "Q (L/s)", or both "W (L)" and "t (s)".'
        known = "" if roles - {TIME} or not self._columns.idle() else "none of the headings is known, so "
        for at in self._columns.idle():
            heading = self._table.headings[at]
            if heading.unit and heading.unit.dimension == "flow" and _remark_fault(heading):
                fix = f"{self._table.called(at)} was not read. {_remark_fault(heading)}"
        raise self._refusal(None, f"{known}the flow is missing. {fix}", hints.flow_from is None)

    def check_elements(self) -> None:
        """A part of the stand may go unread, but not all of it, and not because a heading is misspelt."""
        missing = [missing_columns(element, self._roles) for element in self._elements]
        wanted = list(dict.fromkeys(name for names in missing for name in names))
        for index in self._columns.unread:
            heading = self._table.headings[index]
            dimension = heading.unit.dimension if heading.unit else ""
            is_temperature = dimension == "temperature" and TEMPERATURE not in self._roles
            if options := ["T (°C)"] if is_temperature else wanted if dimension in _OF_ELEMENTS else []:
                problem = f"{quote(heading.text)} is not a known heading, and the stand still needs {_listed(options)}."
                raise self._refusal(index, f"{problem} {_remark_fault(heading) or suggest(heading.text, options)}")
        for role, (second, *_) in self._columns.repeated.items():
            # One tap twice, and its neighbour not at all, is a slip of the pen.
            pairs = [taps for each in self._elements for taps in tap_groups(each) if role in map(head, taps)]
            if any(f"{tap} (mm)" in wanted for taps in pairs for tap in taps):
                raise self._refusal(second.at, same_quantity(self._table, self._columns.measured[role].at, second.at))
        if all(missing):
            problem = f"no element has all its columns. Add {', '.join(map(quote, missing[0]))}"
            raise self._refusal(None, f"{problem}, or name the right stand with --stand.")

    def _refusal(self, index: int | None, problem: str, lacks_flow: bool = False) -> BadInput:
        missing = {
            dimension: words_for(role)[:1] for dimension, role in _BY_DIMENSION.items() if role not in self._roles
        }
        if "volume" in missing:
            missing["volume"] = ["W", "W start", "W end"]
        missing["length"] = missing["pressure"] = []
        for element in (each for each in self._elements if missing_columns(each, self._roles)):
            if element["kind"] == "hammer":
                missing["length"].append("dp")
            elif "taps" not in element:
                missing.setdefault("volume" if element["shape"] == "counter" else "flow", []).append(element["name"])
            else:
                names = [name for taps in tap_groups(element) for name in ("-".join(taps), *taps)]
                names += ["x"] * (element["kind"] == "outlet")
                missing["length"] += [name for name in dict.fromkeys(names) if name not in missing["length"]]
        sure = {"flow", "mass flow"} if lacks_flow else set()
        return with_advice(self._table.heading_fault(index, problem), self._columns, missing, sure)


def _remark_fault(heading: Heading) -> str:
    _, remark = split_remark(heading.name)
    return f"Its remark {quote(remark)} may change what the numbers mean." if changes_meaning(remark) else ""


def _listed(names: list[str]) -> str:
    return " or ".join(map(quote, names[:2])) + (" or another" if names[2:] else "")
