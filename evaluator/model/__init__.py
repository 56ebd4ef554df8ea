"""Plain typed dataclasses in float64, and their validation."""
