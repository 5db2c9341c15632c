"""What is true of a rig and unknown to its stand file. Nothing here reaches the firmware."""

from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field

from hydrostand_host import paths
from hydrostand_host.errors import BadInput
from hydrostand_host.sim.plumbing_faults import PlumbingFault, check_keys
from hydrostand_host.stand.faults import Fault
from hydrostand_host.stand.model import Table
from hydrostand_host.stand.toml_file import read_toml
from hydrostand_host.stand.validate import validate
from hydrostand_host.user_text import quote, suggest

NAMES = ("quiet", "typical", "rough")
DEFAULT = "typical"

Pascals = Annotated[float, Field(ge=0, le=2000)]
Percent = Annotated[float, Field(ge=0, le=20)]
Seconds = Annotated[float, Field(ge=0.01, le=600)]


class Rig(Table):
    """docs/virtual-stand.md says what each key means. The defaults are the quiet rig."""

    supply: Literal["tank", "pump"] = "tank"
    white_pa: Pascals = 3
    turbulence_pa: Pascals = 5
    turbulence_pct: Annotated[float, Field(ge=0, le=100)] = 0
    correlation_s: Seconds = 0.3
    supply_pa: Pascals = 0
    supply_s: Seconds = 3
    creep_pa_s: Annotated[float, Field(ge=-30, le=30)] = 0
    pulsation_pa: Pascals = 0
    pulsation_hz: Annotated[float, Field(ge=0.1, le=1000)] = 100
    flow_wander_pct: Annotated[float, Field(ge=0, le=10)] = 0
    flow_wander_s: Seconds = 3
    slow_wander_pct: Annotated[float, Field(ge=0, le=5)] = 0
    slow_wander_s: Seconds = 60
    flow_drift_pct_h: Annotated[float, Field(ge=0, le=100)] = 0
    spikes_a_minute: Annotated[float, Field(ge=0, le=30)] = 0
    spike_pct: Percent = 2.4
    warming_k_h: Annotated[float, Field(ge=0, le=20)] = 0
    handbook_pct: Annotated[float, Field(ge=0, le=60)] = 8
    reynolds_power: Annotated[float, Field(ge=0, le=1)] = 0
    drift_pa_k: Pascals = 0
    sensors_warmer_k: Annotated[float, Field(ge=-20, le=30)] = 0
    tap_pct: Percent = 0
    bow_pct: Annotated[float, Field(ge=0, le=5)] = 0
    drift_pa_h: Pascals = 0
    warmer_k: Annotated[float, Field(ge=-10, le=50)] = 0
    meter_pct_k: Annotated[float, Field(ge=0, le=1)] = 0
    straight_mm: Annotated[float, Field(ge=0, le=10_000)] = 0
    roughness_mm: Annotated[float, Field(ge=0, le=5)] | None = None
    adc_pct: Percent = 0
    pause_s: Annotated[float, Field(ge=0, le=3600)] = 0
    fault: list[PlumbingFault] = Field(default_factory=list, max_length=50)


def load_rig(name: str = DEFAULT) -> Rig:
    """A built-in rig or a file."""
    path = paths.BOARDS / "rigs" / f"{name}.toml" if name in NAMES else Path(name)
    if name.isalnum() and not path.is_file():
        raise BadInput(f"{quote(name)} is not a built-in rig or a file. {suggest(name, NAMES)}")
    try:
        rig = validate(Rig, read_toml(path)[1])
        check_keys(rig.fault)
    except Fault as fault:
        raise BadInput(f"{path}: {fault}") from None
    return rig
