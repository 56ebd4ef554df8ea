"""Runs the kernel, as plain Python or compiled. Nothing else knows numba."""
