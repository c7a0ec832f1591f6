"""Marking in the background, with Celery."""
