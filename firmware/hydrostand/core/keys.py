"""What each kind of element gives, headline first, and the three quantities shown beside that.

The log packs them in this order, so a new one goes last. They are apart so that showing a run needs no formula.
"""

from hydrostand import const

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.core.shapes import Element

FITTING = const(
    (
        (
            "xi",
            "xi2",
            "reference",
            "dH",
            "dh",
            "dh_velocity",
            "dh_friction",
            "v1",
            "v2",
            "Re",
            "Re2",
            "Eu",
            "Fr",
            "cavitation",
            "deviation_pct",
        ),
        ("dH", "Re", "v1"),
    )
)
PIPE = const(
    (
        (
            "lambda",
            "reference",
            "v",
            "dh",
            "Re",
            "roughness",
            "roughness_quadratic",
            "d_over_roughness",
            "lambda_blasius",
            "lambda_konakov",
            "lambda_nikuradse",
            "deviation_pct",
        ),
        ("dh", "Re", "v"),
    )
)
OUTLET = const(
    (
        (
            "mu",
            "reference",
            "phi",
            "phi_reference",
            "epsilon",
            "epsilon_reference",
            "xi",
            "xi_reference",
            "H",
            "Re",
            "vacuum",
            "deviation_pct",
            "fit_from",
            "fit_to",
        ),
        ("phi", "epsilon", "H"),
    )
)
METER = const((("error_pct", "Q_meter", "A", "Cd", "dh", "Re", "reference", "deviation_pct"), ("Cd", "dh", "Q_meter")))
HAMMER = const(
    (
        ("dp", "dp_theory", "error_pct", "c_measured", "c", "phase_measured", "phase", "v"),
        ("c_measured", "phase_measured", "dp_theory"),
    )
)
OF_KIND = {"fitting": FITTING, "pipe": PIPE, "outlet": OUTLET, "meter": METER, "hammer": HAMMER}


def series_key(element: "Element") -> str:
    """The quantity that is followed from flow to flow, and averaged."""
    if element["kind"] == "meter" and "taps" in element:
        return "Cd"
    keys, _ = OF_KIND[element["kind"]]
    return "error_pct" if element["kind"] == "hammer" else keys[0]
