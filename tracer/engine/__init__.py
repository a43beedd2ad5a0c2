"""Validates a problem, runs its method, and gets the verdict on the answer."""
