"""The virtual stand in a browser: its display and buttons, and all that stands around them in the lab."""
