"""Pages with which an instructor runs a course."""
