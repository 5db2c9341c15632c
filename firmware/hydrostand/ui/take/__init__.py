"""One module for each way of taking a run."""
