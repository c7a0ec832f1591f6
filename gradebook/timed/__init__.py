"""Timed tests. The server keeps their clock: see `Terms`."""
