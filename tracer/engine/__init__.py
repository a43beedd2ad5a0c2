"""Poses a problem, drives its method, and judges the answer."""
