"""The instances and tours of the benchmark libraries."""
