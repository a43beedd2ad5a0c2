"""Comparing, surveying, quizzing and marking. No UI."""
