"""Loading problems from TOML."""
