"""Editing a course's own problems, and the problems of a draft."""
