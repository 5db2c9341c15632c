"""A virtual stand with what a lab has around it."""

from hydrostand_host.sim.panel.double_clicks import DoubleClicks
from hydrostand_host.sim.panel.fingers import Fingers
from hydrostand_host.sim.panel.measuring_tank import MeasuringTank
from hydrostand_host.sim.panel.switches import switches_for
from hydrostand_host.sim.panel.translator import Translator
from hydrostand_host.sim.rig import NAMES, load_rig
from hydrostand_host.sim.serial_port import SerialPort
from hydrostand_host.stand.placing import placed_sensors


class Bench:
    """Hold `lock` to touch any of it."""

    def __init__(self, port: SerialPort) -> None:
        self.lock, self.stand, self.plant = port.lock, port.stand, port.stand.plant
        plant, design = self.plant, self.stand.file.stand
        self.fingers, self.translator = Fingers(port), Translator(self.stand)
        self.double_clicks = DoubleClicks(self.stand)
        self.language = design.language  # of the page
        self.measuring_tank = MeasuringTank(plant, design.measure.volume_l)
        self.switches = switches_for(design, self.stand.faults)
        self.circuits = {circuit.name: circuit for circuit in plant.circuits}
        self.rigs = {name: load_rig(name) for name in NAMES}
        if plant.rig not in self.rigs.values():
            self.rigs["own"] = plant.rig
        self.has_sensor_bus = bool(self.stand.hardware.sensor_bus.devices)
        self.has_pump = bool(plant.line and plant.line.has_pump)
        self.sensors = placed_sensors(design)
        self.hose_places = {"-".join(sensor.taps): sensor.taps for sensor in self.sensors if sensor.movable}
        # The still level matters only to gauge sensors: a differential one never sees it.
        gauged = any(len(sensor.taps) == 1 and sensor.taps[0] in self._line_taps() for sensor in self.sensors)
        self.highest_level = plant.line.level if plant.line and gauged else None

    def _line_taps(self) -> dict[str, float]:
        return self.plant.line.heads(self.plant.fluid) if self.plant.line else {}
