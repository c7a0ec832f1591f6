"""The course's gradebook."""
