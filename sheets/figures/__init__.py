"""Drawings: one scene, written as SVG or PDF."""
