"""Traces and studies as text, Markdown, LaTeX, CSV and JSON."""
