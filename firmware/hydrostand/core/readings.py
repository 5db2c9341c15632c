"""What one run measured, as the element modules see it, whether a person or the sensors read it."""

from hydrostand import const
from hydrostand.core import formulas
from hydrostand.core.fixed import PI, isqrt
from hydrostand.core.flags import Unavailable, add_flag
from hydrostand.core.friction import darcy
from hydrostand.core.value import MILLION, Value, ratio, stated, stated_mm
from hydrostand.core.water import TWO_G, Water, is_covered

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable

    from hydrostand.core.shapes import Choice, Element
    from hydrostand.core.surge import Trace

_QUARTER_PI = Value(PI >> 2)
_SLOWEST = ratio(1, 10_000)
_FASTEST = ratio(100)


def area_of(bore: Value) -> Value:
    return bore.squared() * _QUARTER_PI


class Section:
    """The flow through one bore. The elements of a line share a few bores, so each value is calculated only once."""

    def __init__(self, readings: "Readings", bore: Value) -> None:
        self._water, self.bore = readings.water, bore
        self.velocity = readings.velocity(bore)
        self.head = self.velocity.squared() // TWO_G
        self.twice_head = self.head * 2
        self.froude = self.twice_head // bore
        self._reynolds: Value | None = None
        self._darcy: Value | None = None
        self._roughness = 0

    def reynolds(self) -> Value:
        self._reynolds = self._reynolds or self._water.reynolds(self.velocity, self.bore)
        return self._reynolds

    def darcy(self, roughness: int) -> Value:
        """The friction factor λ, for a roughness in millionths of a millimetre."""
        if self._darcy is None or roughness != self._roughness:
            self._roughness, self._darcy = roughness, darcy(self.reynolds(), stated_mm(roughness) // self.bore)
        return self._darcy


class Readings:
    """All values are SI, with T in °C and heads in metres.

    `heads` is keyed by (tap,) or by (a, b) for a differential gauge. `keyed` holds "x", "dp",
    "flow:NAME" and "volume:NAME"; a volume is over `time`. `series` yields (time, head) of a falling level.
    """

    def __init__(self, accuracy: dict[str, int], flow: "Value | None", temperature: "Value | None") -> None:
        self.accuracy = accuracy
        self.formulas = formulas.NEWEST
        self.flags: list[str] = []  # of the whole run
        self.notes: list[str] = []  # of the sensors that the current element has read
        self.flow = flow
        self.temperature = temperature if temperature and is_covered(temperature) else None
        if self.temperature is None:
            self.flags.append("no_temperature")
        if flow and not flow > 0:
            self.flags.append("no_flow")
        self.water = Water(self.temperature)
        self.time: Value | None = None
        self.heads: dict[tuple[str, ...], Value] = {}
        self.keyed: dict[str, Value] = {}
        self.series: Callable[[], Iterable[tuple[Value, Value]]] | None = None
        self.series_is_correlated = False  # True for a sensor's levels, and False for levels read by hand
        self.choice: Choice = {}
        self.is_by_hand = True
        self.wander = 0  # The flow's mean step from one second or two to the next, in thousandths, if it was measured.
        self.trace: Trace | None = None
        self._sections: dict[int, Section] = {}
        self._sections_of: tuple[Value | None, Water] | None = None

    @property
    def is_of_first_release(self) -> bool:
        """Whether the run is calculated with the first set of formulas."""
        return self.formulas == formulas.FIRST

    @is_of_first_release.setter
    def is_of_first_release(self, is_first: bool) -> None:
        self.formulas = formulas.FIRST if is_first else formulas.NEWEST

    def head(self, tap: str) -> "Value | None":
        """The head at a tap, or None where only differences are measured."""
        return self.heads.get((tap,))

    def drop(self, up: str, down: str) -> Value:
        if (up, down) in self.heads:
            return self.heads[up, down]
        if (down, up) in self.heads:
            return -self.heads[down, up]
        return needed(self.head(up)) - needed(self.head(down))

    def net_drop(self, taps: list[str], control: list[str]) -> Value:
        return self.drop(*taps) - self.drop(*control)

    def reading(self, name: str) -> "Value | None":
        return self.keyed.get(name)

    def moving_flow(self) -> Value:
        flow = needed(self.flow)
        if not flow > 0:
            add_flag(self.flags, "no_flow")
            raise Unavailable("no_flow")
        return flow

    def velocity(self, bore: Value) -> Value:
        velocity = self.moving_flow() // area_of(bore)
        if velocity < _SLOWEST or velocity > _FASTEST:
            raise Unavailable("out_of_range")
        return velocity

    def bore(self, element: "Element", side: int = 0) -> Value:
        """Side 0 is upstream and -1 downstream. Equal bores of an element are one input."""
        size = element["bore_mm"][side]
        return stated_mm(size).within("bore:%d" % size, stated_mm(self.accuracy["bore_mm"]))

    def section(self, element: "Element", side: int = 0) -> Section:
        size = element["bore_mm"][side]
        if self._sections_of != (self.flow, self.water):
            self._sections, self._sections_of = {}, (self.flow, self.water)
        if size not in self._sections:
            # To save memory, keep only the sections of this element's bores.
            self._sections = {bore: kept for bore, kept in self._sections.items() if bore in element["bore_mm"]}
            self._sections[size] = Section(self, self.bore(element, side))
        return self._sections[size]

    def length(self, name: str, millionths_mm: int) -> Value:
        return stated_mm(millionths_mm).within("length:" + name, stated_mm(self.accuracy["length_mm"]))

    def limit(self, key: str) -> Value:
        return stated(self.accuracy[key])

    def within_stated(self, value: Value, name: str, key: str) -> Value:
        """Adds the accuracy limit `key`, in per cent, to the value's uncertainty if the stand has that limit."""
        return value.within_pct(name, self.limit(key)) if self.accuracy.get(key) else value

    def at_taps(self, drop: Value, *velocity_heads: Value) -> Value:
        """Adds each tap's own error to the drop's uncertainty. It is a share of the velocity head at that tap."""
        if not self.accuracy.get("tap_pct"):
            return drop
        size = isqrt(sum((head.raw >> 32) ** 2 for head in velocity_heads)) << 32
        return drop.within("tap", Value(size * self.accuracy["tap_pct"] // (100 * MILLION)))

    def spread(self, element: "Element", usual_pct: int) -> "int | None":
        """The spread of an element's handbook value, in millionths of a per cent."""
        return None if self.is_of_first_release else element.get("reference_pct", usual_pct * MILLION)


def needed(value: "Value | None") -> Value:
    if value is None:
        raise Unavailable("missing_reading")
    return value
