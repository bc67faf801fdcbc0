"""Many runs: which they are, and making them."""
