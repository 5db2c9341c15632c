"""One element's result, and the table of element kinds."""

from hydrostand import const
from hydrostand.core.fixed import BITS
from hydrostand.core.flags import FLAGS, Unavailable, add_flag
from hydrostand.core.value import MILLION, Value

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.readings import Readings
    from hydrostand.core.shapes import Element, Kind

KINDS = ("fitting", "pipe", "outlet", "meter", "hammer")
WHOLE_SHARE = 255

_DRAWN_ANEW = const(("scatter", "stopwatch", "timing", "head", "reach"))  # inputs whose error is another in each run


def kind_module(kind: str) -> "Kind":
    """Imported on first use, so that a lab keeps only its own kinds in memory."""
    if kind == "fitting":
        from hydrostand.core import fitting

        return fitting
    if kind == "pipe":
        from hydrostand.core import pipe

        return pipe
    if kind == "outlet":
        from hydrostand.core import outlet

        return outlet
    if kind == "meter":
        from hydrostand.core import meter

        return meter
    if kind == "hammer":
        from hydrostand.core import hammer

        return hammer
    raise ValueError("unknown element kind " + kind)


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
            if (name.partition(":")[0] if ":" in name else name) in _DRAWN_ANEW:
                own += parts[name] * parts[name]
        return min(4 * WHOLE_SHARE * own // value.expanded() ** 2, WHOLE_SHARE)

    def check_loss(self, loss: "Value") -> None:
        self.flag("negative_loss", loss < 0)
        self.flag("below_resolution", abs(loss.raw) <= loss.expanded())

    def compare(self, measured: "Value", reference: "Value", spread: "int | None" = None) -> None:
        """`spread` is the book's own, in millionths of a per cent. They agree if their intervals meet."""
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
    """Work out an element. What cannot be had is left out, and a flag says why."""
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
        result.flag("old_zero", 8 * headline.parts.get("drift", 0) ** 2 > headline.expanded() ** 2)  # half the variance
    readings.notes = []
    result.flags.sort(key=FLAGS.index)
    return result
