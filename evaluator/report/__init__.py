"""The kernel's log of one schedule, turned back into names and sentences."""
