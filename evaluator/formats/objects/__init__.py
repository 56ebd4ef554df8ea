"""Our own Python objects."""
