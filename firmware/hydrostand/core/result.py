"""One element's result."""

from hydrostand import const
from hydrostand.core import kinds
from hydrostand.core.fixed import BITS
from hydrostand.core.flags import FLAGS, Unavailable, add_flag
from hydrostand.core.value import MILLION, Value

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.readings import Readings
    from hydrostand.core.shapes import Element, Kind

KINDS = tuple(kinds.KINDS)
WHOLE_SHARE = 255

# The inputs whose errors are different in each run, so that they average out over a series. All others count as
# common to the runs. For example, a dial that reads 1 % high does so in every run.
INDEPENDENT_INPUTS = const(("scatter", "stopwatch", "timing", "head", "reach"))


def kind_module(kind: str) -> "Kind":
    """The formulas of a kind. They are imported on first use, so a stand loads only the kinds that it has."""
    kinds.kind_named(kind)
    module: Kind = __import__("hydrostand.core." + kind, None, None, ("reduce",))
    return module


class Result:
    def __init__(self) -> None:
        self.values: dict[str, Value] = {}
        self.labels: dict[str, str] = {}
        self.flags: list[str] = []

    def flag(self, flag: str, raised: bool = True) -> None:
        if raised:
            add_flag(self.flags, flag)

    def own_share(self, key: str) -> int:
        """How much of a quantity's variance averages out over runs, out of WHOLE_SHARE."""
        value = self.values.get(key)
        if not (value and value.expanded()):
            return 0
        own, parts = 0, value.parts
        for name in parts:
            if (name.partition(":")[0] if ":" in name else name) in INDEPENDENT_INPUTS:
                own += parts[name] * parts[name]
        return min(4 * WHOLE_SHARE * own // value.expanded() ** 2, WHOLE_SHARE)

    def check_loss(self, loss: "Value") -> None:
        self.flag("negative_loss", loss < 0)
        self.flag("below_resolution", abs(loss.raw) <= loss.expanded())

    def compare(self, measured: "Value", reference: "Value", spread: "int | None" = None) -> None:
        """`spread` is that of the handbook value, in millionths of a per cent.

        The two agree if their intervals overlap.
        """
        margin = measured.expanded()
        if spread is not None:
            book = reference.raw
            if book:
                deviation = (100 * (measured.raw - book) << BITS) // book
                self.values["deviation_pct"] = Value(deviation, {"measured": (50 * margin << BITS) // book})
            standard = book * spread // (200 * MILLION)
            reference, margin = Value(book, {"book": standard}), margin + 2 * abs(standard)
        self.values["reference"] = reference
        self.labels["handbook"] = "agrees" if abs(measured.raw - reference.raw) <= margin else "differs"


def reduce(element: "Element", readings: "Readings") -> Result:
    """Calculates an element's results. A quantity that cannot be calculated is left out, and a flag says why."""
    result = Result()
    readings.notes = result.flags
    kind = kind_module(element["kind"])
    try:
        kind.reduce(element, readings, result)
    except Unavailable as reason:
        result.flag(reason.args[0])
    for key in [key for key in result.values if not result.values[key].is_in_range()]:
        del result.values[key]
        result.flag("out_of_range")
    if headline := result.values.get(kind.KEYS[0]):
        # The flag is set when drift makes up more than half of the variance.
        result.flag("old_zero", 8 * headline.parts.get("drift", 0) ** 2 > headline.expanded() ** 2)
    readings.notes = []
    result.flags.sort(key=FLAGS.index)
    return result
