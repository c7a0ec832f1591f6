"""Beams seen from the side."""
