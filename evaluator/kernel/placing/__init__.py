"""Decide what a route leaves open about its breaks: where floating ones go, which are waived, how long they last."""
