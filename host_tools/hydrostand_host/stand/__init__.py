"""The stand file: its keys, its checks, and the integer form that the firmware takes."""
