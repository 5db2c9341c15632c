"""One chip to a file.

A pressure driver is a class `Chip` with:
- `indexes`, the sensors it serves, and `index`, the one that the last `step` spoke of;
- `steps`, how many steps give each sensor a sample, and `wait_ms`, the least time between steps;
- `add(index, sensor, place)`, which returns the counts at the two ends of the sensor's range;
- `step()`, which collects the last conversion, starts the next, and returns a count or a code below;
- `reset()`, after which it assumes nothing about the chip. A bus fault is an OSError.

A flow meter's driver is a class `Meter` with `count(now)`, the pulses so far, and `silence_ms`, the longest
wait for a pulse while water flows.
"""

PENDING = -1
FAILED = -2
SATURATED = -3

# The module of each sensor type.
PRESSURE_DRIVERS = {"abp2": "abp2", "ms5837": "ms5837", "ads1115": "ads1115", "adc": "adc_pin"}
