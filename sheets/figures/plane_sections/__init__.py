"""Cross-sections made of simple shapes and rolled profiles."""
