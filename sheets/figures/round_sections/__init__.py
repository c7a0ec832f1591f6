"""Round cross-sections, and assemblies of round parts."""
