"""Previews of what is brought in, and of who gets which variant."""
