"""The blueprints. None of them knows any particular problem."""
