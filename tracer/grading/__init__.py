"""Judges a student's work. Tables and programs share the replay and the diagnosis."""
