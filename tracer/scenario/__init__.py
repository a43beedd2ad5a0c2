"""Scenario files: read, write, play and verify."""
