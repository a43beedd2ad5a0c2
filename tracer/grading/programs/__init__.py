"""`tracer watch`: marks a student's program."""
