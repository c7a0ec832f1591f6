"""Hinged rods that hold a rigid beam or a joint."""
