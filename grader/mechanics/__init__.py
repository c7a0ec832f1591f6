"""The reference engine. Everything is in SI."""
