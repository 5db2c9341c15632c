"""The water. It shares no formula with the firmware's core: it rests on `fluids` and `iapws`."""
