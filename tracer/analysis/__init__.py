"""What is true of f, whatever the method, and the verdict on a run that rests on it."""
