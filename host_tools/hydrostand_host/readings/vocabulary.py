"""What a heading can mean on a given stand."""

from itertools import permutations
from typing import NamedTuple

from hydrostand_host.readings.heading import Heading
from hydrostand_host.results import Json
from hydrostand_host.user_text import fold


class Role(NamedTuple):
    kind: str
    of: tuple[str, ...] = ()  # a head's taps, or a meter's name


RUN, ROW_NUMBER, ELEMENT = Role("run"), Role("row number"), Role("element")
FLOW, VOLUME, TIME, TEMPERATURE = Role("Q"), Role("W"), Role("t"), Role("T")
REACH, RISE = Role("x"), Role("dp")
LABELS = (RUN, ROW_NUMBER, ELEMENT)

DIMENSIONS = {
    "Q": ("flow",),
    "W": ("volume",),
    "t": ("time",),
    "T": ("temperature",),
    "x": ("length",),
    "dp": ("pressure", "length"),
    "head": ("length", "pressure"),
    "indicator": ("flow",),
    "counter": ("volume", "flow"),
}

_NAMES = {
    RUN: "run|run no|run #|run number|trial|test|experiment|опыт|№ опыта|n опыта|номер опыта|опыт №|замер",
    ROW_NUMBER: "№|n|#|nr|№ п/п|номер",
    ELEMENT: "element|fitting|outlet|элемент|местное сопротивление|сопротивление|вид сопротивления|насадок",
    FLOW: "Q|flow|flow rate|discharge|расход|расход воды",
    VOLUME: "W|V|volume|объём|объём воды",
    TIME: "t|τ|time|duration|время|время наполнения",
    TEMPERATURE: "T|temp|temperature|water temperature|температура|температура воды",
    REACH: "x|reach|дальность|дальность струи",
    RISE: "dp|Δp|rise|повышение давления",
}
HEAD_WORDS = ("head", "level", "pressure", "напор", "уровень", "давление", "пьезометр")
_HEAD_WORDS = {fold(word) for word in HEAD_WORDS}


def head(*taps: str) -> Role:
    return Role("head", taps)


def tap_groups(element: Json) -> list[list[str]]:
    return [element[key] for key in ("taps", "control_taps") if key in element]


def words_for(role: Role) -> list[str]:
    return _NAMES[role].split("|")


class Vocabulary:
    def __init__(self, names: dict[Role, list[str]]) -> None:
        self._roles: dict[str, list[Role]] = {}
        for role, words in names.items():
            for word in dict.fromkeys(map(_key, words)):
                self._roles.setdefault(word, []).append(role)

    def roles(self, heading: Heading) -> list[Role]:
        """Every meaning of its name; the unit then chooses among them."""
        if not heading.unit and _key(heading.text) in self._roles:
            return self._roles[_key(heading.text)]
        if _key(heading.name) in self._roles:
            return self._roles[_key(heading.name)]
        # A word and then its symbol, as in "Расход Q".
        words = [_key(word) for word in heading.name.split()] or [""]
        return [
            role
            for role in self._roles.get(words[-1], [])
            if role in self._roles.get(words[0], []) or (role.kind == "head" and words[0] in _HEAD_WORDS)
        ]

    def knows(self, heading: Heading) -> bool:
        return bool(self.roles(heading))


def _key(name: str) -> str:
    return fold(name).rstrip(".:,")


def vocabulary_of(elements: list[Json]) -> Vocabulary:
    kinds = {element["kind"] for element in elements}
    unused = [role for role, kind in ((REACH, "outlet"), (RISE, "hammer")) if kind not in kinds]
    names = {role: words_for(role) for role in _NAMES if role not in unused}
    for element in elements:
        for taps in tap_groups(element):
            names |= {head(tap): [tap] for tap in taps}
            names |= {head(*pair): ["-".join(pair)] for pair in permutations(taps, 2)}
        if "taps" not in element:
            names[Role(element["shape"], (element["name"],))] = [element["name"]]
    if "fitting" in kinds:  # the lab's form has these two, whatever the stand calls its taps
        taken = {fold(role.of[0]) for role in names if role.kind == "head"}
        names |= {head(name): [name] for name in ("h1", "h2") if name not in taken}
    return Vocabulary(names)
