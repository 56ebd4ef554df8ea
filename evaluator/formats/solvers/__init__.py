"""Other solvers' objects in Python, read without importing those solvers."""
