"""Marks a student's work: an iteration table (`tables`) or a program (`programs`).

Both use the modules in this folder to replay a method and to find the cause of a mistake.
"""
