"""Travel in tables."""
