"""Routes as solvers print them, in text and in JSON."""
