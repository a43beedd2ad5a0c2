"""`tracer check`: marks a student's iteration table. Start reading at `marks`."""
