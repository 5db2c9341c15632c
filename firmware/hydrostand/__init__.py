"""Everything that runs on the ESP32. The host imports `core` and the stored formats too."""

VERSION = "1.0.0"
