"""From drivers to averaged readings: sampling, steadiness, calibration and the run."""
