"""Branch-and-bound on balanced loads."""
