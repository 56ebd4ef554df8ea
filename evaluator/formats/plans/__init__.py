"""Schedules as people keep them and as solvers print them, read against the model."""
