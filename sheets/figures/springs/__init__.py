"""Springs and rods."""
