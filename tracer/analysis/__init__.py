"""Analyses f independently of the method, and uses the findings to judge a run."""
