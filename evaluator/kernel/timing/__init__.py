"""The searches for a route's timing."""
