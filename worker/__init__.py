"""Marking and long jobs in the background, with Celery."""
