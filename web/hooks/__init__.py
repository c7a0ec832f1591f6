"""What the app does around every request."""
