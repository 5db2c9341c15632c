"""Readings taken by hand: from a table as people save it to the results of the core."""
