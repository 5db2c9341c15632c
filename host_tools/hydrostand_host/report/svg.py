"""Draws a chart as SVG for the page. The only module that imports matplotlib."""

import io
import warnings
from typing import Any

import matplotlib
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import LogFormatter, NullFormatter, ScalarFormatter

from hydrostand_host.report.charts import Chart
from hydrostand_host.report.quantities import with_decimal_mark

_WIDTH_IN = 7.2  # an A4 page between its margins
_RASTER_DPI = 150
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_STYLE: Any = {
    "text.parse_math": False,  # a name may hold dollar signs
    "svg.fonttype": "none",
    "svg.hashsalt": "hydrostand",  # the same results give the same file
    "font.family": "sans-serif",
    "font.sans-serif": ["DejaVu Sans", "Verdana"],  # equally wide, so the layout holds on Windows
    "font.size": 8,
    "axes.titlesize": 8.5,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.edgecolor": "0.4",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-7, 8),
    "grid.color": "0.88",
    "legend.frameon": False,
    "lines.linewidth": 1.2,
    "lines.markersize": 3.5,
}


class _DecimalFormatter(ScalarFormatter):
    def __init__(self, language: str) -> None:
        super().__init__()
        self.language = language

    def __call__(self, x: float, pos: int | None = None) -> str:
        return with_decimal_mark(super().__call__(x, pos), self.language)


def chart_svg(chart: Chart, language: str) -> str:
    with matplotlib.rc_context(), warnings.catch_warnings():
        matplotlib.rcdefaults()  # the user's own matplotlibrc is not meant for this page
        matplotlib.rcParams.update(_STYLE)
        # The browser draws the text, with fonts that have the glyphs which matplotlib's lack.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure = Figure((_WIDTH_IN, chart.height_in), dpi=72, layout="constrained")
        chart.draw(figure)
        for axes in figure.axes:
            _format_ticks(axes.xaxis, language)
            _format_ticks(axes.yaxis, language)
        text = io.StringIO()
        no_metadata = dict.fromkeys(("Creator", "Date", "Format", "Type"))
        figure.savefig(text, format="svg", dpi=_RASTER_DPI, metadata=no_metadata)
    document = text.getvalue()
    return document[document.index("<svg") :]


def _format_ticks(axis: Axis, language: str) -> None:
    """Matplotlib's own powers of ten need mathtext, and its decimal comma a system locale."""
    if isinstance(axis.get_major_formatter(), ScalarFormatter):
        axis.set_major_formatter(_DecimalFormatter(language))
    elif isinstance(axis.get_major_formatter(), LogFormatter):
        axis.set_major_formatter(_power_of_ten)
    axis.set_minor_formatter(NullFormatter())


def _power_of_ten(tick: float, _place: float) -> str:
    return "10" + str(int(f"{tick:e}".partition("e")[2])).translate(_SUPERSCRIPTS)
