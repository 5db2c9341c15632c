"""The table of element kinds. Each module holds a kind's columns, charts and texts."""

from hydrostand_host.report.kinds import fitting, hammer, meter, outlet, pipe

KINDS = {
    "fitting": fitting.KIND,
    "pipe": pipe.KIND,
    "outlet": outlet.KIND,
    "meter": meter.KIND,
    "hammer": hammer.KIND,
}
