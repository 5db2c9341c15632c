"""Runs inside the MicroPython unix port, beside the firmware and on its heap, so it is kept thin."""
