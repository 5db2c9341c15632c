"""Register-level models of the chips, written from their datasheets."""
