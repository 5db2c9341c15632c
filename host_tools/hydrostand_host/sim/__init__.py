"""The virtual stand: the unchanged firmware in a real MicroPython, with modelled chips and water."""
