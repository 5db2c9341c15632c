"""One module for each calibration: the zero, the gains, the meter and the thermistor."""
