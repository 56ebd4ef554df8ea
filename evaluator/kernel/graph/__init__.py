"""Time moments that each have allowed spans, and are tied by difference constraints."""
