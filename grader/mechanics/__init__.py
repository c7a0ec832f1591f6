"""The solvers that keys come from. Everything is in SI."""
