"""Shafts seen from the side, and the diagrams under them."""
