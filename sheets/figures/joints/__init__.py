"""Pins, bolts, keys and punches."""
