"""Problems, steps, checks and statuses. No I/O."""
