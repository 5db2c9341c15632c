"""The host tools: the `hydrostand` command and all behind it."""
