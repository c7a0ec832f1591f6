"""Reports on a class, and the course's log."""
