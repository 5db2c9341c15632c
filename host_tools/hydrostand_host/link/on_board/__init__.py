"""Scripts that the host sends to the board's raw REPL. They share one namespace, in which `base` runs first."""
