"""Pages that TAs share with instructors."""
