"""The maths, in integers alone. No I/O, and no import of the rest of the firmware."""
