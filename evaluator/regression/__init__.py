"""Judging in bulk, and telling whether a schedule got worse."""
