"""Measurements of speed and of marking. Run each from the project's root: python -m benchmarks.NAME"""
