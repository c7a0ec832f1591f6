"""An LMS's own gradebook file, returned with one column filled."""
