"""One file for each chip, and the table of their types. shapes.pyi says what a driver must offer."""

from hydrostand import const
from hydrostand.core.kinds import UnknownType

TYPE_CHECKING = const(False)
if TYPE_CHECKING:
    from hydrostand.drivers.shapes import Driver

PENDING = -1
FAILED = -2
SATURATED = -3
IN_ALARM = -4

# Each `type` of the stand file, and the module of its driver. A sensor's module has a class `Chip`, and a pulse
# meter's module has a class `Meter`.
MODULES = {
    "abp2": "abp2",
    "ms5837": "ms5837",
    "xgzp6847d": "xgzp",
    "xgzp6897d": "xgzp",
    "ads1115": "ads1115",
    "adc": "adc_pin",
    "hall": "hall",
    "reed": "reed",
}


def driver_of(type_name: str) -> "Driver":
    """It is imported on first use, so a stand loads only the drivers that it has."""
    if type_name not in MODULES:
        raise UnknownType("unknown sensor type " + type_name)
    driver: Driver = __import__("hydrostand.drivers." + MODULES[type_name], None, None, ("__name__",))
    return driver
