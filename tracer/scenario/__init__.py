"""Reads, writes, runs and verifies scenarios: TOML files with problems and notes on their steps."""
