"""PyVRP's models and solutions, as Python objects."""
