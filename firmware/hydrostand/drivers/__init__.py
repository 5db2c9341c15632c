"""One chip to a file. shapes.pyi says what a pressure driver and a meter's driver offer."""

PENDING = -1
FAILED = -2
SATURATED = -3
