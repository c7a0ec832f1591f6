"""The course's gradebook: every assignment and typed column, the total and the grade."""
