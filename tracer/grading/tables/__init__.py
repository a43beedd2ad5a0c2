"""`tracer check`: marks an iteration table."""
