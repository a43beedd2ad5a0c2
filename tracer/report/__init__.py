"""Builds reports of results, and writes them as text, Markdown, LaTeX, HTML, CSV or JSON."""
