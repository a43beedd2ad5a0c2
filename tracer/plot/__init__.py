"""Charts.

`model` says what a chart shows. `terminal` draws it as text, and `figure` draws it with Matplotlib.
"""
