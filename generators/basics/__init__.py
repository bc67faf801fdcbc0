"""What recipes, suites and rudy share: numbers, limits, randomness and messages."""
