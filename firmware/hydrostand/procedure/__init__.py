"""What labs and calibrations both work with: the bench, its live readings and the measuring tank."""
