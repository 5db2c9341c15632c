"""How long the host waits. Each wait is long enough for a board five times slower than the time in its comment."""

MARGIN = 5

# The longest that a board works without printing is one rename, or one save: 2.5 s.
SILENCE_S = 15.0
# After this much silence no save can be in progress: the watchdog would have restarted the board, which then prints.
NO_FIRMWARE_S = 20.0
NOISY_S = 45.0  # for a port that prints but never answers: the watchdog's timeout plus a start-up
START_S = 20.0  # 2.8 s from a reset to the first menu. SILENCE_S ends it sooner if the board prints nothing
LIVE_S = 2.5  # 0.4 s for the longest pause between screens
JOB_S = 600.0  # 75 s for a first install's renames, or a wait for a water meter's pulse
IMPATIENT_S = 3.0  # with --force, before Ctrl-C; and before the user is told of the wait
