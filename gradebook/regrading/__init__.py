"""Correcting an assignment that students already have: propose, preview, apply, undo."""
