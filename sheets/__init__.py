"""What people read, print or download."""
