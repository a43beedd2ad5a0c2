"""`tracer watch`: marks a student's program by its calls of f. Start reading at `watch`."""
