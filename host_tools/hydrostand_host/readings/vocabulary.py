"""What a heading can mean on a given stand."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import permutations
from typing import NamedTuple

from hydrostand_host.readings.heading import Heading, is_unit, split_remark
from hydrostand_host.readings.hints import Renamed
from hydrostand_host.readings.words import key_of, keys, mentions, words
from hydrostand_host.results import Json


class Role(NamedTuple):
    kind: str
    of: tuple[str, ...] = ()  # a head's taps, or an element's name


RUN, ROW_NUMBER, ELEMENT = Role("run"), Role("row number"), Role("element")
FLOW, VOLUME, TIME, TEMPERATURE = Role("Q"), Role("W"), Role("t"), Role("T")
REACH, RISE = Role("x"), Role("dp")
CIRCUIT, SETTING = Role("circuit"), Role("setting")
LABELS = (RUN, ROW_NUMBER, ELEMENT, CIRCUIT, SETTING)
MASS, MASS_FLOW, FREQUENCY, VELOCITY = Role("mass"), Role("mass flow"), Role("frequency"), Role("velocity")
DROP = Role("drop")  # that names neither its taps nor its element
WHICH, BORE = Role("which"), Role("bore")  # may tell a row's element
LENGTH, WALL, JET_FALL = Role("length"), Role("wall"), Role("jet fall")
SIZES = {BORE: "bore_mm", LENGTH: "length_mm", WALL: "wall_mm", JET_FALL: "drop_mm"}  # with their keys in a stand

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
# Their names mean other things too, so a column that does not fit one is left out rather than refused.
_OPTIONAL = {
    "mass": ("mass",),
    "mass flow": ("mass flow",),
    "frequency": ("frequency",),
    "velocity": ("velocity",),
    "drop": ("length", "pressure"),
    "which": (),
    "worked": ("number",),
    "worked velocity": ("velocity",),
    **{role.kind: ("length",) for role in SIZES},
}
DIMENSIONS |= _OPTIONAL

HEAD_WORDS = tuple(words("head"))

# Each role's topics in words.toml.
_TOPICS = {
    **{role: [role.kind.replace(" ", "_")] for role in (*LABELS, MASS, MASS_FLOW, FREQUENCY, VELOCITY, WHICH, *SIZES)},
    FLOW: ["flow"],
    VOLUME: ["volume"],
    TIME: ["time"],
    TEMPERATURE: ["temperature"],
    REACH: ["reach"],
    RISE: ["rise"],
    DROP: ["drop", "loss"],
}
_RESULTS = ("xi", "lambda", "fanning", "mu", "Cd", "phi", "epsilon", "Re")
_COUNTED = ("W", "mass", "t", "counter")  # the kinds that can be given as a start and an end
_NUMBERED = re.compile(r"(.*[^\d\s_#№.-]|.+(?=[\s_#№.]))[\s_#№.]*(\d\d?)")
# A remark such as "×10⁻³", "E-3", "^2" or "/L" changes the numbers. One that is words, or a tolerance, does not.
_ARITHMETIC = re.compile(r"^(?![^\W\d]|±|\+/?-|\d+-\d+ )|[x×*·/]\s*10|10\s*[\^−]|\b(x\s*|\d*e[-−+]?)\d", re.IGNORECASE)


def head(*taps: str) -> Role:
    return Role("head", taps)


def drop_of(element: str) -> Role:
    return Role("drop", (element,))


def worked(key: str, *element: str) -> Role:
    return Role("worked", (key, *element))


def worked_velocity(key: str) -> Role:
    return Role("worked velocity", (key,))


def is_optional(role: Role) -> bool:
    return role.kind in _OPTIONAL


def tap_groups(element: Json) -> list[list[str]]:
    return [element[key] for key in ("taps", "control_taps") if key in element]


def words_for(role: Role) -> list[str]:
    return [word for topic in _TOPICS[role] for word in words(topic)]


def changes_meaning(remark: str) -> bool:
    """Whether a heading with this remark may hold something else than its name and its unit say."""
    return bool(remark and (is_unit(remark) or _ARITHMETIC.search(remark) or mentions(remark, "other_meaning")))


def repeat_number(heading: Heading) -> int | None:
    """For example 2 for "t2"."""
    found = _NUMBERED.fullmatch(heading.name)
    return int(found[2]) if found else None


class Vocabulary:
    """`elements` maps each name of an element, also the Russian one, to that element."""

    takes_clocks = False  # In a table of runs, a time of day is never the time of a fill.

    def __init__(self, names: dict[Role, list[str]], elements: dict[str, Json] | None = None) -> None:
        self._roles: dict[str, list[Role]] = {}
        for role, its_names in names.items():
            for key in dict.fromkeys(map(key_of, its_names)):
                self._roles.setdefault(key, []).append(role)
        self._elements = {key_of(name): element for name, element in (elements or {}).items() if key_of(name)}
        taps = {element["name"]: tuple(element["taps"]) for element in self._elements.values() if "taps" in element}
        self._elements_on = Counter(taps.values())

    def roles(self, heading: Heading) -> list[Role]:
        """Every meaning of its name. The unit then chooses among them."""
        if self.is_whole_name(heading):
            return self._roles[key_of(heading.text)]
        name, remark = split_remark(heading.name)
        if roles := self._of_name(heading.name) or (self._of_name(f"{remark} {name}") if remark else []):
            return roles
        return self._of_name(name) if self.unused_remark(heading) else []

    def is_whole_name(self, heading: Heading) -> bool:
        """Whether what looks like a unit is a part of the name, as in "f (Fanning)"."""
        return not (heading.unit or isinstance(heading, Renamed)) and key_of(heading.text) in self._roles

    def unused_remark(self, heading: Heading) -> str:
        """The remark in its name, if that does not change its meaning. "(rotameter)" does not, but "(air)" does."""
        name, remark = split_remark(heading.name)
        if not remark or self._of_name(heading.name) or self._of_name(f"{remark} {name}"):
            return ""
        if changes_meaning(remark) or mentions(remark, "start") or mentions(remark, "end"):
            return ""
        # Only the element's own taps could go with its name, and those were looked for above.
        is_of_an_element = any(role.kind in ("head", "drop", "worked") for role in self._of_name(name))
        names_an_element = any(key in key_of(remark) for key in self._elements if len(key) > 2)
        return "" if is_of_an_element and names_an_element and self._elements_on.total() > 1 else remark

    def _of_name(self, name: str) -> list[Role]:
        if key_of(name) in self._roles:
            return self._roles[key_of(name)]
        # A word and then its symbol, as in "Расход Q".
        parts = [key_of(word) for word in name.split()] or [""]
        before = self._roles.get(parts[0], []) + self._roles.get("".join(parts[:-1]), [])
        return (
            [
                role
                for role in self._roles.get(parts[-1], [])
                if role in before
                or (role.kind == "head" and (parts[0] in keys("head") or (DROP in before and role.of[1:])))
            ]
            or self._of_the_water("".join(parts))
            or self._of_an_element(key_of(name))
            or self._of_an_element(_without_small_words(parts))
        )

    def _of_the_water(self, key: str) -> list[Role]:
        """Such as "Water T" or "T eau"."""
        rests = (rest for word in keys("water") for rest in _beside(word, key))
        return [TEMPERATURE] if any(TEMPERATURE in self._roles.get(rest, []) for rest in rests) else []

    def _of_an_element(self, key: str) -> list[Role]:
        """An element's name, alone or with a word before or after it: "Elbow", "Δh elbow" or "elbow upstream"."""
        for name in sorted((name for name in self._elements if name in key), key=len, reverse=True):
            element = self._elements[name]
            taps = element.get("taps", ())
            for word in _beside(name, key):
                if len(taps) == 2 and (not word or DROP in self._roles.get(word, [])):
                    return [drop_of(element["name"])]
                if taps and self._elements_on[tuple(taps)] == 1 and (tap := _tap_called(word, taps)):
                    return [head(tap)]
        return []

    def numbered_roles(self, heading: Heading) -> list[Role]:
        """What a repeat such as "t2" or "Trial 2" may be one of."""
        found = _NUMBERED.fullmatch(heading.name)
        roles = self._roles.get(key_of(found[1]), []) if found else []
        return [TIME, VOLUME, FLOW] if RUN in roles else [role for role in roles if role.kind in DIMENSIONS]

    def counted_roles(self, heading: Heading) -> tuple[str, list[Role]]:
        """For a heading such as "Volume at start": "start" or "end", and what it may be the start or the end of."""
        parts = [key_of(word) for word in re.findall(r"[^\W_]+", heading.name if heading.unit else heading.text)]
        key = _without_small_words(parts)
        for side in ("start", "end"):
            for rest in (rest for word in sorted(keys(side)) for rest in _beside(word, key)):
                is_general = not rest or rest in keys("counter")
                roles = self._roles.get(rest, []) or ([VOLUME, MASS, TIME] if is_general else [])
                if counted := [role for role in roles if role.kind in _COUNTED] or [VOLUME] * is_general:
                    return side, counted
        return "", []

    def knows(self, heading: Heading) -> bool:
        """Whether it marks a header. A list of the stand's sizes or elements above the table does not."""
        roles = [role for role in self.roles(heading) if role != WHICH and role not in SIZES and role.kind != "worked"]
        is_a_bare_name = not heading.unit and key_of(heading.name) in self._elements
        return any(not (role.kind == "drop" and is_a_bare_name) for role in roles)

    def understands(self, heading: Heading) -> bool:
        return bool(self.roles(heading) or self.numbered_roles(heading) or self.counted_roles(heading)[1])


def _without_small_words(parts: list[str]) -> str:
    return "".join(part for part in parts if part not in keys("small_words"))


def _beside(word: str, key: str) -> list[str]:
    """The rest of the key, if it starts or ends with the word."""
    return [rest.strip(",:-") for rest in (key.removeprefix(word), key.removesuffix(word)) if rest != key]


def _tap_called(word: str, taps: list[str]) -> str | None:
    """By its own name, or else by its side."""
    own = {key_of(tap): tap for tap in taps}
    if word in own or len(taps) != 2 or (word in ("h1", "h2") and own.keys() & {"h1", "h2"}):
        return own.get(word)
    return taps[0] if word in keys("upstream") else taps[1] if word in keys("downstream") else None


def vocabulary_of(elements: list[Json], names_ru: dict[str, str] | None = None) -> Vocabulary:
    kinds = {element["kind"] for element in elements}
    unused = [role for role, kind in ((REACH, "outlet"), (JET_FALL, "outlet"), (RISE, "hammer")) if kind not in kinds]
    unused += [] if any(len(element.get("taps", ())) == 2 for element in elements) else [DROP]
    unused += [
        role for role, key in ((CIRCUIT, "circuit"), (SETTING, "settings")) if not any(key in e for e in elements)
    ]
    names = {role: words_for(role) for role in _TOPICS if role not in unused}
    for element in elements:
        for taps in tap_groups(element):
            names |= {head(tap): [tap] for tap in taps}
            names |= {head(*pair): ["-".join(pair), "_".join(pair)] for pair in permutations(taps, 2)}
        if "taps" not in element:
            names[Role(element["shape"], (element["name"],))] = [element["name"]]
    if "fitting" in kinds:  # The lab's form has these two, whatever the stand calls its taps.
        taken = {key_of(role.of[0]) for role in names if role.kind == "head"}
        names |= {head(name): [name] for name in ("h1", "h2") if name not in taken}
    hammers = {element["taps"][0] for element in elements if element["kind"] == "hammer"}
    if len(hammers) == 1:
        taken = {key_of(name) for its_names in names.values() for name in its_names}
        names[head(*hammers)] += [word for word in words("steady_pressure") if key_of(word) not in taken]
    by_name = {(names_ru or {}).get(element["name"]) or "": element for element in elements}
    return Vocabulary(names | _worked_names(elements), by_name | {element["name"]: element for element in elements})


def _worked_names(elements: list[Json]) -> dict[Role, list[str]]:
    names = {worked_velocity(key): [key, f"u{key[1]}", f"υ{key[1]}"] for key in ("v1", "v2")}
    for key in _RESULTS:
        names[worked(key)] = _ending_in(words(key), ("", *words("measured")))
        for place, element in enumerate(elements if key != "Re" else (), 1):  # Re2 is a fitting's second bore.
            names[worked(key, element["name"])] = _ending_in(words(key), (element["name"], str(place)))
    return names


def _ending_in(names: list[str], endings: Iterable[str]) -> list[str]:
    return [name + ending for ending in endings for name in names]
