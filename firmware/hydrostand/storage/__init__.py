"""What is kept on the flash. The formats are in docs/formats.md."""

TYPICAL_RUN_BYTES = 1600  # of nine fittings, for telling people how many more will fit
