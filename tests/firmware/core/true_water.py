"""Water at one atmosphere from the iapws library."""

from functools import cache

import numpy as np
from iapws import IAPWS95
from iapws.iapws97 import _PSat_T

PROPERTIES = ("density", "viscosity", "vapour", "sound")


def properties(celsius):
    kelvin = 273.15 + celsius
    water = IAPWS95(T=kelvin, P=0.101325)
    return dict(zip(PROPERTIES, (water.rho, water.nu, _PSat_T(kelvin) * 1e6, water.w), strict=True))


@cache
def slopes():
    """Each property's derivative, as a function of °C."""
    nodes = 40 + 40 * np.polynomial.chebyshev.chebpts1(14)
    table = [properties(celsius) for celsius in nodes]
    return {key: np.polynomial.Chebyshev.fit(nodes, [row[key] for row in table], 13).deriv() for key in PROPERTIES}
