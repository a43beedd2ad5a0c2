"""What the main screen can show: a run, a comparison, the extrema, or a watched program."""
