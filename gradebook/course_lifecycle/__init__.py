"""The end of a term: copying a course, archiving it, and a student's personal data."""
