"""The usual tasks that follow a structure's diagrams, written into a problem's file as plain entries.

They read only results for the whole member, and whatever depends on the scheme is left to the structure. So the
key stays right however the schemes change afterwards.
"""
