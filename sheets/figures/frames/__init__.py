"""Plane frames, and diagrams on them."""
