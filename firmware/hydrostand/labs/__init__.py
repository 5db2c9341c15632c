"""One module to a lab, each read from the top as its procedure; and the routine that they share."""
