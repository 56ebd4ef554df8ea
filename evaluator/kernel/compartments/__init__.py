"""The search for a compartment for every job."""
