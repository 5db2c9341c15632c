"""Presents results: in the terminal, and as CSV, xlsx and HTML."""
