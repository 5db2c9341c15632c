"""What is kept on the flash. The formats are in docs/formats.md."""

TYPICAL_RUN_BYTES = 1600  # of nine fittings, for telling people how many more will fit

# On the firmware's mount a short file lies in its folder's own block. A stock mount reads it in pieces and runs on past
# its end, which fails at the end of the block. So a short file is filled up to whole pieces, or until it is not short.
INLINE_BYTES = 512
PIECE_BYTES = 128
