"""Tees and I-sections in bending."""
