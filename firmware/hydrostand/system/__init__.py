"""The loop, the first menu, the supervisor, the console and the clock."""
