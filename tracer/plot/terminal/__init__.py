"""Draws charts as rows of text.

Each piece of text has a role, which the screen turns into a colour.
"""
