"""The types that all other packages share: problems, methods, steps and statuses. No I/O."""
