"""Hold what a schedule says about itself to what the kernel finds."""
