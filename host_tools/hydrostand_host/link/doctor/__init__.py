"""`hydrostand doctor`: each module checks one part of the stand and yields findings."""
